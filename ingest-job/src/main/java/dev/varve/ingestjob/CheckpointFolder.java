package dev.varve.ingestjob;

import dev.varve.schemas.BadInputException;
import dev.varve.state.internal.storage.FolderLock;
import dev.varve.state.internal.storage.LocalStorage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where an embedded job keeps the checkpoints of one topic. A lock excludes other jobs on this machine. */
final class CheckpointFolder implements AutoCloseable {
    private static final Pattern CHECKPOINT = Pattern.compile("chk-(\\d+)");

    /** The file with the number of the last erasure that the checkpoints reflect. */
    static final String ERASURE = "erasure";

    private final Path root;
    private final FolderLock lock;

    /** @throws BadInputException if another job holds it */
    CheckpointFolder(Path root, String topic) throws IOException {
        this.root = root.resolve(topic).toAbsolutePath();
        lock = FolderLock.tryLock(this.root)
                .orElseThrow(() -> new BadInputException("another job is already ingesting the topic "
                        + BadInputException.quote(topic) + " here (" + this.root + "); stop it first."));
    }

    /** The folder in which Flink makes a subfolder for each job. */
    Path jobs() {
        return root.resolve("jobs");
    }

    /** The newest complete checkpoint. A restored job continues the numbering. */
    Optional<Path> newest() throws IOException {
        if (!Files.isDirectory(jobs())) {
            return Optional.empty();
        }
        try (Stream<Path> found = Files.find(
                jobs(), 2, (path, attributes) -> number(path) >= 0 && Files.exists(path.resolve("_metadata")))) {
            return found.max(Comparator.comparingLong(CheckpointFolder::number));
        }
    }

    void clear() throws IOException {
        new LocalStorage(root).deleteFolder("jobs");
    }

    /** Deletes the checkpoints unless they were all made after this erasure, and records that. */
    void clearIfBefore(long erasure) throws IOException {
        if (!isAfter(root, erasure)) {
            clear();
            Files.writeString(root.resolve(ERASURE), Long.toString(erasure));
        }
    }

    /** Whether a topic's folder is known to hold only checkpoints that were made after an erasure. */
    static boolean isAfter(Path root, long erasure) throws IOException {
        String recorded = Files.exists(root.resolve(ERASURE)) ? Files.readString(root.resolve(ERASURE)) : "";
        return erasure <= (recorded.matches("\\d{1,18}") ? Long.parseLong(recorded) : 0);
    }

    @Override
    public void close() {
        lock.close();
    }

    private static long number(Path checkpoint) {
        Matcher name = CHECKPOINT.matcher(String.valueOf(checkpoint.getFileName()));
        return name.matches() ? Long.parseLong(name.group(1)) : -1;
    }
}
