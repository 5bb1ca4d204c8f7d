package dev.varve.state.commit;

import dev.varve.state.StoreException;
import dev.varve.state.codec.ByteSink;
import dev.varve.state.codec.FramedFile;
import dev.varve.state.storage.Scratch;
import dev.varve.state.storage.Storage;
import dev.varve.state.storage.StoredFile;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.UnaryOperator;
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

    public CommitLog(Storage storage) {
        this.storage = storage;
    }

    /** The newest commit, if there is any. */
    public Optional<Manifest> latest() throws IOException {
        long hinted = hint();
        long number = hinted > 0 && storage.exists(name(hinted)) ? hinted : Math.max(hinted, newestListed());
        while (storage.exists(name(number + 1))) {
            number++;
        }
        return number == 0 ? Optional.empty() : Optional.of(read(number));
    }

    public boolean has(long number) throws IOException {
        return number > 0 && storage.exists(name(number));
    }

    public Manifest read(long number) throws IOException {
        try {
            StoredFile file = storage.open(name(number));
            Manifest manifest = Manifest.readFrom(FramedFile.root(file, KIND));
            if (manifest.number() != number) {
                throw StoreException.damaged(file.name(), "it holds commit " + manifest.number());
            }
            return manifest;
        } catch (NoSuchFileException e) {
            throw new StoreException(storage.describe(name(number)) + " is missing; restore it from a backup.", e);
        }
    }

    /**
     * Commits a change.
     *
     * @param directed the direction of the graph if this creates it
     * @param change takes the next commit, as yet unchanged, to what it shall be; it may be called several times
     */
    public Manifest commit(Scratch scratch, boolean directed, UnaryOperator<Manifest> change) throws IOException {
        while (true) {
            Manifest base = latest().orElse(Manifest.empty(directed));
            Manifest next = change.apply(base.successor(System.currentTimeMillis()));
            ByteSink root = new ByteSink();
            next.writeTo(root);
            Path draft = FramedFile.write(scratch.newPath(), KIND, root);
            if (storage.publish(draft, name(next.number()))) {
                leaveHint(scratch, next.number());
                return next;
            }
        }
    }

    private static String name(long number) {
        String digits = Long.toString(number);
        return FOLDER + "/" + "0".repeat(Math.max(0, 12 - digits.length())) + digits + ".commit";
    }

    private long newestListed() throws IOException {
        return storage.list(FOLDER).stream()
                .map(NAME::matcher)
                .filter(Matcher::matches)
                .mapToLong(name -> Long.parseLong(name.group(1)))
                .max()
                .orElse(0);
    }

    private long hint() {
        try {
            return FramedFile.root(storage.open(HINT), HINT_KIND).getUnsigned();
        } catch (IOException | StoreException missingOrDamaged) {
            return 0;
        }
    }

    private void leaveHint(Scratch scratch, long number) {
        try {
            ByteSink root = new ByteSink();
            root.putUnsigned(number);
            storage.replace(FramedFile.write(scratch.newPath(), HINT_KIND, root), HINT);
        } catch (IOException e) {
            // The commit stands, and readers find it from an older hint or none.
        }
    }
}
