package dev.varve.state.internal.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A process's exclusive lock on a folder. The operating system releases it if the process is killed. */
public record FolderLock(Path file, FileChannel channel) implements AutoCloseable {
    /** Closing any channel of a file frees a process's lock on it, so a process must not probe its own. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    /** Creates the folder if necessary. Returns empty if it is already locked. */
    public static Optional<FolderLock> tryLock(Path folder) throws IOException {
        Path file =
                Files.createDirectories(folder.toAbsolutePath()).toRealPath().resolve("lock");
        if (!HELD.add(file)) {
            return Optional.empty();
        }
        boolean locked = false;
        try {
            FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            locked = channel.tryLock() != null;
            if (!locked) {
                channel.close();
            }
            return locked ? Optional.of(new FolderLock(file, channel)) : Optional.empty();
        } finally {
            if (!locked) {
                HELD.remove(file);
            }
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            HELD.remove(file);
        }
    }
}
