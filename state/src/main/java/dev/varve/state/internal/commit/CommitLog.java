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
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The numbered manifests of a store. To commit is to create the file with the next number, which only one writer can
 * do; a writer that loses the race applies its change to the winner's manifest and tries again.
 */
public record CommitLog(Storage storage) {
    private static final String FOLDER = "commits";
    private static final String KIND = "VCOM";
    private static final Pattern NAME = Pattern.compile("(\\d{12})\\.commit");
    /** Holds a recent commit's number, so that readers need not list a folder of many thousands. */
    private static final String HINT = "commits/latest";

    private static final String HINT_KIND = "VHNT";

    /** Edits the draft of the next commit. It is called again on each retry. */
    public interface Change<R> {
        R apply(Manifest next) throws IOException;
    }

    /** The newest commit, if there is any. */
    public Optional<Manifest> latest() throws IOException {
        for (long missing = -1, lowest = 1; ; ) {
            long hinted = hint();
            long number = hinted >= lowest && storage.exists(name(hinted))
                    ? hinted
                    : Math.max(
                            Math.max(hinted, lowest > 1 ? lowest : 0),
                            Arrays.stream(numbers()).max().orElse(0));
            while (storage.exists(name(number + 1))) {
                number++;
            }
            if (number == 0 || number == missing) {
                return number == 0 ? Optional.empty() : Optional.of(read(number));
            }
            Optional<Manifest> found = readOwnFile(number);
            lowest = PackedCommits.list(storage).firstUnpacked();
            if (found.isPresent() && number >= lowest) {
                return found;
            }
            // The commit may have been superseded, and packed or expired, just now.
            missing = number;
        }
    }

    /**
     * The newest commit that erased activities, or 0. A writer reads this before it publishes a file, and may commit the
     * file only while it is unchanged, since an erasure deletes the files that no commit lists.
     */
    public long lastErasure() throws IOException {
        return latest().map(Manifest::lastErasure).orElse(0L);
    }

    /** The numbers of the commits that have a file of their own, ascending. */
    public long[] numbers() throws IOException {
        return storage.list(FOLDER).stream()
                .map(NAME::matcher)
                .filter(Matcher::matches)
                .mapToLong(name -> Long.parseLong(name.group(1)))
                .sorted()
                .toArray();
    }

    /** Deletes commits' own files, which must be the oldest and ascending. */
    public void delete(long[] numbers) throws IOException {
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

    public boolean hasOwnFile(long number) throws IOException {
        return number > 0 && storage.exists(name(number));
    }

    public Manifest read(long number) throws IOException {
        String missing = storage.describe(name(number)) + " is missing; restore it from a backup.";
        return readOwnFile(number).orElseThrow(() -> new StoreException(missing));
    }

    /** Empty if the commit has been packed or has expired. {@link RetainedCommits} reads packed ones too. */
    public Optional<Manifest> readOwnFile(long number) throws IOException {
        try {
            StoredFile file = storage.open(name(number));
            Manifest manifest = Manifest.readFrom(FramedFile.root(file, KIND), FramedFile.version(file, KIND));
            if (manifest.number() != number) {
                throw StoreException.damaged(file.name(), "it holds commit " + manifest.number());
            }
            return Optional.of(manifest);
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    /** Commits a change. If that creates the graph, {@code directed} says whether its edges have a direction. */
    public Manifest commit(ScratchFolder scratch, boolean directed, Change<Manifest> change) throws IOException {
        return commit(scratch, Manifest.empty(directed), next -> Optional.of(change.apply(next)))
                .orElseThrow();
    }

    /** As {@link #commit}, for a graph that exists and a change that may return empty to commit nothing. */
    public Optional<Manifest> commitIf(ScratchFolder scratch, Change<Optional<Manifest>> change) throws IOException {
        return commit(scratch, null, change);
    }

    private Optional<Manifest> commit(
            ScratchFolder scratch, @Nullable Manifest first, Change<Optional<Manifest>> change) throws IOException {
        while (true) {
            Manifest latest = latest().orElse(first);
            if (latest == null) {
                throw new StoreException(storage.describe(FOLDER) + " is gone; restore it from a backup.");
            }
            Optional<Manifest> next;
            try {
                next = change.apply(latest.successor(System.currentTimeMillis()));
            } catch (NoSuchFileException | StoreException e) {
                // A later commit may have replaced a file, and deleted it.
                if (isMissingFile(e) && latest().map(Manifest::number).orElse(0L) > latest.number()) {
                    continue;
                }
                throw e;
            }
            if (next.isEmpty()) {
                return next;
            }
            Manifest manifest = next.get();
            Path file = FramedFile.write(scratch.newPath(), KIND, manifest.encode());
            if (storage.publish(file, name(manifest.number())) && tookEffect(manifest)) {
                writeHint(scratch, manifest.number());
                deleteMergedLinks(latest, manifest);
                return next;
            }
            for (ChainedList<?> chain : manifest.chains()) {
                if (!chain.older().isEmpty()
                        && latest.chains().stream().noneMatch(old -> old.older().equals(chain.older()))) {
                    storage.delete(chain.older());
                }
            }
        }
    }

    private static String name(long number) {
        return FOLDER + "/" + padded(number) + ".commit";
    }

    static String padded(long number) {
        String digits = Long.toString(number);
        return "0".repeat(Math.max(0, 12 - digits.length())) + digits;
    }

    /** Only the newest commit needs its chains' files. An earlier one reads the newest's, up to its own items. */
    private void deleteMergedLinks(Manifest before, Manifest after) {
        List<String> heads = after.chains().stream().map(ChainedList::older).toList();
        try {
            for (ChainedList<?> old : before.chains()) {
                if (!old.older().isEmpty() && !heads.contains(old.older())) {
                    Set<String> merged = new HashSet<>(old.remainingFiles(storage));
                    for (ChainedList<?> chain : after.chains()) {
                        chain.files(storage).forEach(merged::remove);
                    }
                    for (String name : merged) {
                        storage.delete(name);
                    }
                }
            }
        } catch (IOException | StoreException e) {
            // The commit has succeeded, and the files are deleted later as orphans.
        }
    }

    /**
     * Packing and expiry free old numbers, so a slow writer may reuse one. That is possible only if the previous commit's
     * file has gone too. Then the newest commit's lineage, or else a pack, shows whether the published one is the real one.
     */
    private boolean tookEffect(Manifest published) throws IOException {
        Optional<Manifest> previous = readOwnFile(published.number() - 1);
        if (previous.isPresent() && published.descendsFrom(previous.get())) {
            return true;
        }
        Optional<Manifest> newest = Optional.empty();
        while (newest.isEmpty()) {
            OptionalLong last = Arrays.stream(numbers()).max();
            newest = readOwnFile(last.orElseThrow(() -> new NoSuchFileException(storage.describe(FOLDER))));
        }

        Optional<Manifest> following = readOwnFile(published.number() + 1);
        if (newest.get().descendsFrom(published)
                || (following.isPresent() && following.get().descendsFrom(published))) {
            return true;
        }
        Optional<CommitSummary> packed = PackedCommits.read(storage, packs -> packs.find(published.number()));
        if (packed.isPresent() && packed.get().equals(CommitSummary.of(published))) {
            return true;
        }
        storage.delete(name(published.number()));
        if (packed.isEmpty()
                && newest.get().number() - published.number()
                        >= newest.get().stamp().lineage().size()) {
            String unknown =
                    "commits of %s expired while this one was being made, so it may or may not have taken effect;"
                            + " check the graph, and compact with a longer {retain}.";
            throw new StoreException(Message.of(unknown, storage.describe("")), null);
        }
        return false;
    }

    private static boolean isMissingFile(@Nullable Throwable failure) {
        return failure != null && (failure instanceof NoSuchFileException || isMissingFile(failure.getCause()));
    }

    private long hint() {
        try {
            return FramedFile.root(storage.open(HINT), HINT_KIND).getUnsigned();
        } catch (IOException | StoreException missingOrDamaged) {
            return 0;
        }
    }

    private void writeHint(ScratchFolder scratch, long number) {
        try {
            ByteSink root = new ByteSink();
            root.putUnsigned(number);
            storage.replace(FramedFile.write(scratch.newPath(), HINT_KIND, root), HINT);
        } catch (IOException e) {
            // The commit has succeeded, and readers find it from an older hint or without one.
        }
    }
}
