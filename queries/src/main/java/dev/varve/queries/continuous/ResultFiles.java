package dev.varve.queries.continuous;

import dev.varve.state.StoreException;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The numbered files of a {@link ResultLog}. */
record ResultFiles(Storage storage, String folder) {
    private static final String KIND = "VRES";

    /** Marks the copy that stands in for a file while it is replaced, since not all file systems do that atomically. */
    private static final String COPY = ".copy";

    private static final Pattern NAME = Pattern.compile("(\\d{12})\\.results(\\.copy)?");

    /**
     * The content of one file.
     *
     * @param firstFile the first of the files that this one replaces, or its own number
     */
    record Step(long file, long firstFile, RevisionProgress progress, List<SnapshotResult> results) {}

    /** Ascending. */
    long[] numbers() throws IOException {
        return storage.list(folder).stream()
                .map(NAME::matcher)
                .filter(Matcher::matches)
                .mapToLong(name -> Long.parseLong(name.group(1)))
                .sorted()
                .distinct()
                .toArray();
    }

    boolean exists(long file) throws IOException {
        return storage.exists(name(file));
    }

    Optional<Step> read(long file) throws IOException {
        for (String name : List.of(name(file), name(file) + COPY)) {
            try {
                ByteSource in = FramedFile.root(storage.open(name), KIND);
                long firstFile = in.getUnsigned();
                RevisionProgress progress = new RevisionProgress(in.getUnsigned(), in.getSigned());
                return Optional.of(
                        new Step(file, firstFile, progress, in.getCompressed().getList(SnapshotResult::readFrom)));
            } catch (NoSuchFileException e) {
                // The file has been merged into a later one, or is being replaced.
            }
        }
        return Optional.empty();
    }

    /** Returns false if the file exists. */
    boolean create(Step step) throws IOException {
        try (ScratchFolder scratch = storage.scratch()) {
            return storage.publish(write(step, scratch), name(step.file));
        }
    }

    /** Overwrites a file with fewer results, or finishes an earlier attempt. A process that is killed meanwhile leaves the old or the new content. */
    void replace(Step old, Step step) throws IOException {
        String name = name(step.file);
        if (old.results.size() == step.results.size() && !storage.exists(name + COPY)) {
            return;
        }
        try (ScratchFolder scratch = storage.scratch()) {
            storage.publish(write(step, scratch), name + COPY);
            Path durable = write(step, scratch);
            try (FileChannel channel = FileChannel.open(durable, StandardOpenOption.WRITE)) {
                channel.force(true);
            }
            storage.replace(durable, name);
            storage.delete(name + COPY);
        }
    }

    void delete(long file) throws IOException {
        storage.delete(name(file));
    }

    StoreException missing(long file) {
        return new StoreException(
                storage.describe(name(file)) + " is missing; delete the continuous query and register it again.");
    }

    StoreException failed(String action, IOException cause) {
        return StoreException.failed(action + " " + storage.describe(folder), cause);
    }

    private static Path write(Step step, ScratchFolder scratch) throws IOException {
        ByteSink root = new ByteSink();
        root.putUnsigned(step.firstFile);
        root.putUnsigned(step.progress.commit());
        root.putSigned(step.progress.uncheckedFrom());
        ByteSink plain = new ByteSink();
        plain.putList(step.results, SnapshotResult::writeTo);
        root.putCompressed(plain);
        return FramedFile.write(scratch.newPath(), KIND, root);
    }

    private String name(long file) {
        return String.format(Locale.ROOT, "%s/%012d.results", folder, file);
    }
}
