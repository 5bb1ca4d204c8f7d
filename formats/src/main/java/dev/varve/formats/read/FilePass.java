package dev.varve.formats.read;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.input.Input;
import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.DateNormalizer;
import dev.varve.formats.mapping.DateOrder;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.PlainRows;
import dev.varve.formats.mapping.RoleAssigner;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One pass over a file's records, the first of which are read ahead to detect how to read them all. */
final class FilePass implements Closeable {
    /** Sampling stops early after this many bytes. */
    static final int SAMPLE_BYTES = 1 << 20;

    private static final int SAMPLE_ROWS = 1000;

    final OpenFile file;
    final RoleAssigner roles;
    /** The first records. */
    final List<InputRecord> sample = new ArrayList<>();

    private final Input input;

    /** Whether the records after the sample may be decoded on another thread. */
    private final boolean mayReadAhead;

    private @Nullable ReadAhead ahead;
    private @Nullable Consumer<PlainRows> plain;
    private int taken;

    FilePass(Input input, FileFormat format, ColumnNaming naming) throws IOException {
        this.input = input;
        mayReadAhead = input.isRegularFile() && !format.isBinary() && !format.isGraph();
        file = format.open(naming);
        roles = new RoleAssigner(naming);
        try {
            for (InputRecord record = read(); record != null; ) {
                sample.add(record);
                record = sample.size() < SAMPLE_ROWS
                                && (sample.size() < 10 || input.expandedBytes() < SAMPLE_BYTES || format.isBinary())
                        ? read()
                        : null;
            }
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** Lets {@link #next} pass runs of plain rows to a receiver, in their turn, in place of returning their records. */
    void divertPlainRows(Consumer<PlainRows> receiver) {
        plain = roles.leavesPlainRows() ? receiver : null;
    }

    /** Starts with the sample, and returns null at the end. */
    @Nullable
    InputRecord next() throws IOException {
        if (taken < sample.size()) {
            return sample.get(taken++);
        } else if (ahead == null && mayReadAhead && input.expandedBytes() > SAMPLE_BYTES) {
            ahead = new ReadAhead(input, file.rows, roles, plain);
        }
        return ahead == null ? read() : ahead.next();
    }

    Stream<String> sampledTimes() {
        return sample.stream().flatMap(InputRecord::times);
    }

    /** Whether the sample says that its edges have no direction, which the rest of the file may still contradict. */
    boolean seemsUndirected() {
        return sample.stream().anyMatch(record -> record.undirected)
                && sample.stream().allMatch(record -> record.undirected || record.problem != null);
    }

    /** Reads on to the first directed edge, and returns whether there is none. */
    boolean isAllUndirected() throws IOException {
        InputRecord record = next();
        while (record != null && (record.undirected || record.problem != null)) {
            record = next();
        }
        return record == null;
    }

    /** Reads on to the first date that shows whether the day or the month comes first. */
    DateOrder findOrder(String example, Consumer<Message> notes) throws IOException {
        for (InputRecord record = next(); record != null; record = next()) {
            Optional<DateOrder> shown = record.times()
                    .flatMap(time -> DateNormalizer.orderOf(time).stream())
                    .findFirst();
            if (shown.isPresent()) {
                notes.accept(Message.of(
                        "the %s comes first in dates, as %s %s shows",
                        shown.get().firstField(), file.rows.unit(), record.line));
                return shown.get();
            }
        }
        throw BadInputException.of(
                "no date shows whether %s has its day or its month first; give {date-order=dmy} or mdy, or {time-format}.",
                quote(example));
    }

    @Override
    public void close() throws IOException {
        try (file) {
            if (ahead != null) {
                ahead.close();
            }
        }
    }

    private @Nullable InputRecord read() throws IOException {
        InputRecord record = file.rows.next();
        return record == null ? null : roles.assign(record);
    }
}
