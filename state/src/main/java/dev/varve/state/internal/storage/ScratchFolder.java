package dev.varve.state.internal.storage;

import dev.varve.state.StoreException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Comparator;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * A folder of temporary files, deleted on closing. Its owner locks a file in it. If the owner is killed, the operating
 * system releases the lock, and creating the next scratch folder in the same parent deletes this one.
 */
public final class ScratchFolder implements AutoCloseable {
    public static final String PREFIX = "varve-scratch-";
    private static final String LOCK = "lock";
    /** Closing any channel of a file frees all of a process's locks on it, so a process never probes its own. */
    private static final String OWN_PREFIX = prefixOf(ProcessHandle.current());

    private final Path folder;
    private final FileChannel lock;
    private final AtomicLong files = new AtomicLong();

    private ScratchFolder(Path folder, FileChannel lock) {
        this.folder = folder;
        this.lock = lock;
    }

    /** A scratch folder in the system's temporary folder. */
    public static ScratchFolder temporary() {
        return StoreIo.call("make a temporary folder", () -> under(Path.of(System.getProperty("java.io.tmpdir"))));
    }

    static ScratchFolder under(Path parent) throws IOException {
        Files.createDirectories(parent);
        sweep(parent);
        Path folder = Files.createTempDirectory(parent, OWN_PREFIX);
        // Lock the file before giving it the name that sweep looks for.
        Path pending = folder.resolve("pending");
        FileChannel lock = FileChannel.open(pending, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try {
            lock.lock();
            Files.move(pending, folder.resolve(LOCK));
            return new ScratchFolder(folder, lock);
        } catch (IOException e) {
            lock.close();
            throw e;
        }
    }

    /** A path that nothing has used. */
    public Path newPath() {
        return folder.resolve(Long.toString(files.incrementAndGet()));
    }

    /** A zeroed, file-backed array that takes no heap. */
    public IntBuffer newInts(int count) {
        try (RandomAccessFile file = new RandomAccessFile(newPath().toFile(), "rw")) {
            // Written, not just sized: a full disk must fail here, and not as a fault in mapped memory.
            byte[] zeros = new byte[1 << 16];
            for (long left = 4L * count; left > 0; left -= zeros.length) {
                file.write(zeros, 0, (int) Math.min(left, zeros.length));
            }
            return file.getChannel()
                    .map(FileChannel.MapMode.READ_WRITE, 0, 4L * count)
                    .order(ByteOrder.nativeOrder())
                    .asIntBuffer();
        } catch (IOException e) {
            throw StoreException.failed("write in " + folder, e);
        }
    }

    @Override
    public void close() {
        try (lock) {
            deleteWithLockLast(folder);
        } catch (IOException e) {
            // This must not mask the outcome of the work, and a later sweep deletes what is left.
        }
    }

    private static String prefixOf(ProcessHandle process) {
        Instant start = process.info().startInstant().orElse(Instant.EPOCH);
        return PREFIX + process.pid() + "-" + start.toEpochMilli() + "-";
    }

    private static void sweep(Path parent) throws IOException {
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(parent, PREFIX + "*")) {
            for (Path folder : folders) {
                if (!folder.getFileName().toString().startsWith(OWN_PREFIX)
                        && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
                    deleteIfAbandoned(folder);
                }
            }
        }
    }

    private static void deleteIfAbandoned(Path folder) {
        try (FileChannel channel = FileChannel.open(folder.resolve(LOCK), StandardOpenOption.WRITE)) {
            if (channel.tryLock() != null) {
                deleteWithLockLast(folder);
            }
        } catch (IOException | OverlappingFileLockException e) {
            // The folder is being created or swept, or belongs to another user.
        }
    }

    /** If the process is killed meanwhile, a later sweep still finds the lock and deletes the rest. */
    private static void deleteWithLockLast(Path folder) throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, file -> !file.endsWith(LOCK))) {
            for (Path file : files) {
                deleteTree(file);
            }
        }
        deleteTree(folder);
    }

    public static void deleteTree(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(path);
            }
        } catch (UncheckedIOException e) {
            throw new IOException(e);
        }
    }
}
