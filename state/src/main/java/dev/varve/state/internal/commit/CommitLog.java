package dev.varve.state.internal.commit;

import dev.varve.schemas.Message;
import dev.varve.state.StoreException;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.storage.StoredFile;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The numbered manifests of a store. To commit is to create the file with the next number, which only one writer can
 * do; a writer that loses the race applies its change to the winner's manifest and tries again.
 */
public final class CommitLog {
    private static final String FOLDER = "commits";
    private static final String KIND = "VCOM";
    private static final Pattern NAME = Pattern.compile("(\\d{12})\\.commit");
    /** Holds a recent commit's number, so that readers need not list a folder of many thousands. */
    private static final String HINT = "commits/latest";

    private static final String HINT_KIND = "VHNT";

    private final Storage storage;

    /** Takes the next commit, as yet unchanged, to what it shall be, or to nothing. It may be called several times. */
    public interface Change {
        Optional<Manifest> apply(Manifest next) throws IOException;
    }

    /** A {@link Change} that is always needed. */
    public interface Amendment {
        Manifest apply(Manifest next) throws IOException;
    }

    public CommitLog(Storage storage) {
        this.storage = storage;
    }

    /** The newest commit, if there is any. */
    public Optional<Manifest> latest() throws IOException {
        for (long missing = -1; ; ) {
            long hinted = hint();
            long number = hinted > 0 && storage.exists(name(hinted))
                    ? hinted
                    : Math.max(hinted, Arrays.stream(numbers()).max().orElse(0));
            while (storage.exists(name(number + 1))) {
                number++;
            }
            if (number == 0 || number == missing) {
                return number == 0 ? Optional.empty() : Optional.of(read(number));
            }
            Optional<Manifest> found = readIfRetained(number);
            if (found.isPresent()) {
                return found;
            }
            // It may have been replaced and expired just now.
            missing = number;
        }
    }

    /** Those of all retained commits, in rising order. */
    public long[] numbers() throws IOException {
        return storage.list(FOLDER).stream()
                .map(NAME::matcher)
                .filter(Matcher::matches)
                .mapToLong(name -> Long.parseLong(name.group(1)))
                .sorted()
                .toArray();
    }

    /** Deletes commits, which must be the oldest and in rising order. */
    public void expire(long[] numbers) throws IOException {
        for (long number : numbers) {
            storage.delete(name(number));
        }
    }

    /** @throws StoreException if the hint is there and damaged */
    public void verifyHint() throws IOException {
        if (storage.exists(HINT)) {
            FramedFile.root(storage.open(HINT), HINT_KIND);
        }
    }

    public boolean has(long number) throws IOException {
        return number > 0 && storage.exists(name(number));
    }

    public Manifest read(long number) throws IOException {
        return readIfRetained(number)
                .orElseThrow(() ->
                        new StoreException(storage.describe(name(number)) + " is missing; restore it from a backup."));
    }

    public Optional<Manifest> readIfRetained(long number) throws IOException {
        try {
            StoredFile file = storage.open(name(number));
            Manifest manifest = Manifest.readFrom(FramedFile.root(file, KIND));
            if (manifest.number() != number) {
                throw StoreException.damaged(file.name(), "it holds commit " + manifest.number());
            }
            return Optional.of(manifest);
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    /**
     * Commits a change.
     *
     * @param directed the direction of the graph if this creates it
     * @param change takes the next commit, as yet unchanged, to what it shall be; it may be called several times
     */
    public Manifest commit(ScratchFolder scratch, boolean directed, Amendment change) throws IOException {
        return commit(scratch, () -> Manifest.empty(directed), next -> Optional.of(change.apply(next)))
                .orElseThrow();
    }

    /** As {@link #commit}, for a graph that exists and a change that may turn out not to be needed. */
    public Optional<Manifest> commitIf(ScratchFolder scratch, Change change) throws IOException {
        return commit(
                scratch,
                () -> {
                    throw new StoreException(storage.describe(FOLDER) + " is gone; restore it from a backup.");
                },
                change);
    }

    private Optional<Manifest> commit(ScratchFolder scratch, Supplier<Manifest> first, Change change)
            throws IOException {
        while (true) {
            Optional<Manifest> next = change.apply(latest().orElseGet(first).successor(System.currentTimeMillis()));
            if (next.isEmpty()) {
                return next;
            }
            ByteSink root = new ByteSink();
            next.get().writeTo(root);
            if (storage.publish(
                            FramedFile.write(scratch.newPath(), KIND, root),
                            name(next.get().number()))
                    && stands(next.get())) {
                leaveHint(scratch, next.get().number());
                return next;
            }
        }
    }

    private static String name(long number) {
        String digits = Long.toString(number);
        return FOLDER + "/" + "0".repeat(Math.max(0, 12 - digits.length())) + digits + ".commit";
    }

    /**
     * Expiry frees old numbers, so a writer that has fallen behind may take one again. That can only have happened if the
     * commit before is gone too; the newest commit's lineage then tells whether it grew from this one.
     */
    private boolean stands(Manifest published) throws IOException {
        if (readIfRetained(published.number() - 1)
                .filter(published::descendsFrom)
                .isPresent()) {
            return true;
        }
        Optional<Manifest> newest = Optional.empty();
        while (newest.isEmpty()) {
            newest = readIfRetained(Arrays.stream(numbers())
                    .max()
                    .orElseThrow(() -> new NoSuchFileException(storage.describe(FOLDER))));
        }

        if (newest.get().descendsFrom(published)) {
            return true;
        }
        storage.delete(name(published.number()));
        if (newest.get().number() - published.number()
                >= newest.get().stamp().lineage().size()) {
            throw new StoreException(
                    Message.of(
                            "commits of %s expired while this one was being made, and it cannot be told whether it stands; check the graph, and compact with a longer {retain}.",
                            storage.describe("")),
                    null);
        }
        return false;
    }

    private long hint() {
        try {
            return FramedFile.root(storage.open(HINT), HINT_KIND).getUnsigned();
        } catch (IOException | StoreException missingOrDamaged) {
            return 0;
        }
    }

    private void leaveHint(ScratchFolder scratch, long number) {
        try {
            ByteSink root = new ByteSink();
            root.putUnsigned(number);
            storage.replace(FramedFile.write(scratch.newPath(), HINT_KIND, root), HINT);
        } catch (IOException e) {
            // The commit stands, and readers find it from an older hint or none.
        }
    }
}
