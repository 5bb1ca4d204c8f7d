package dev.varve.formats.read;

import static java.util.Objects.requireNonNull;

import dev.varve.formats.input.Input;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.PlainRows;
import dev.varve.formats.mapping.RoleAssigner;
import dev.varve.formats.mapping.RowSource;
import dev.varve.schemas.Message;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decodes a file's records on a thread of its own, while the caller maps them. Notes and failures keep their place among them. */
final class ReadAhead extends Thread implements Closeable {
    private static final int MAX_RECORDS = 512;
    private static final int MAX_BYTES = 1 << 18;
    private static final int WAITING_BLOCKS = 4;

    private final Input input;
    private final RowSource rows;
    private final RoleAssigner roles;
    private final @Nullable Consumer<PlainRows> plain;
    private final BlockingQueue<Block> blocks = new ArrayBlockingQueue<>(WAITING_BLOCKS);

    /** The reading thread's. */
    private Block filling = new Block();

    /** The caller's. */
    private Block current = new Block();

    private int taken;

    /** Keeps the reads in {@link #prefetch} from being dropped. */
    @SuppressWarnings("UnusedVariable")
    private int fetched;

    private static final class Block {
        /** Records, and the actions that pass on notes and plain rows. */
        final List<Object> items = new ArrayList<>(MAX_RECORDS);

        boolean last;

        @Nullable
        Throwable failure;
    }

    /**
     * Starts to read. The input must be one whose reads do not wait, since {@link #close} waits for them.
     *
     * @param plain takes plain rows in their turn, on the caller's thread; null to have all rows as records
     */
    ReadAhead(Input input, RowSource rows, RoleAssigner roles, @Nullable Consumer<PlainRows> plain) {
        super("varve-reader");
        this.input = input;
        this.rows = rows;
        this.roles = roles;
        this.plain = plain;
        setDaemon(true);
        start();
    }

    /** Wraps the receiver of a decoder's notes, so that it is only ever called by the thread that takes the records. */
    static Consumer<Message> inOrder(Consumer<Message> notes) {
        return note -> {
            if (currentThread() instanceof ReadAhead reader) {
                reader.filling.items.add((Runnable) () -> notes.accept(note));
            } else {
                notes.accept(note);
            }
        };
    }

    /** Returns null at the end. */
    @Nullable
    InputRecord next() throws IOException {
        while (true) {
            if (taken < current.items.size()) {
                Object item = current.items.get(taken++);
                if (item instanceof InputRecord record) {
                    return record;
                }
                ((Runnable) item).run();
            } else if (current.last) {
                rethrow(current.failure);
                return null;
            } else {
                takeBlock();
            }
        }
    }

    @Override
    public void run() {
        try {
            for (boolean more = true; more; filling = new Block()) {
                try {
                    more = fill();
                } catch (IOException | RuntimeException | Error e) {
                    filling.failure = e;
                    more = false;
                }
                filling.last = !more;
                blocks.put(filling);
            }
        } catch (InterruptedException closed) {
            // The caller wants no more records.
        }
    }

    @Override
    public void close() throws IOException {
        interrupt();
        try {
            join();
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
    }

    private boolean fill() throws IOException {
        long limit = input.expandedBytes() + MAX_BYTES;
        List<Object> items = filling.items;
        while (items.size() < MAX_RECORDS && input.expandedBytes() < limit) {
            PlainRows run = plain == null ? null : rows.nextPlain();
            if (run != null) {
                items.add((Runnable) () -> requireNonNull(plain).accept(run));
                continue;
            }
            InputRecord record = rows.next();
            if (record == null) {
                return false;
            }
            items.add(roles.assign(record));
        }
        return true;
    }

    private void takeBlock() throws IOException {
        try {
            current = blocks.take();
            taken = 0;
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
        prefetch(current.items);
    }

    /** The records lie in another core's cache. Reading them in one short loop lets their transfers overlap. */
    private void prefetch(List<Object> items) {
        int sum = 0;
        for (Object item : items) {
            sum += item instanceof InputRecord record ? record.touch() : 0;
        }
        fetched = sum;
    }

    private static IOException interrupted(InterruptedException cause) {
        currentThread().interrupt();
        return new IOException("the reading was interrupted", cause);
    }

    private static void rethrow(@Nullable Throwable failure) throws IOException {
        if (failure instanceof IOException e) {
            throw e;
        } else if (failure instanceof RuntimeException e) {
            throw e;
        } else if (failure instanceof Error e) {
            throw e;
        }
    }
}
