package dev.varve.testkit;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.flink.core.fs.BlockLocation;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.FileSystemFactory;
import org.apache.flink.core.fs.FileSystemKind;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.local.LocalDataInputStream;

/**
 * A Flink file system that behaves like an object store, at {@code objects://BUCKET/local/folder}. An object appears
 * whole when its stream is closed, and replaces any existing one. No operation is exclusive. A rename is a copy and
 * then a delete. A folder is only the prefix of some objects. The bucket {@code lagging} lists nothing that is under a
 * minute old.
 */
public final class ObjectStore extends FileSystem {
    /** Each bucket's hook, which is called before and after each of its writes and deletes. */
    public static final Map<String, Step> STEPS = new ConcurrentHashMap<>();

    private static final String DRAFT = ".uploading";

    private final URI uri;

    /** A hook with which a test injects a failure or a delay. */
    public interface Step {
        void take() throws IOException;
    }

    /** The factory that Flink loads as a service. */
    public static final class Factory implements FileSystemFactory {
        @Override
        public String getScheme() {
            return "objects";
        }

        @Override
        public FileSystem create(URI uri) {
            return new ObjectStore(URI.create("objects://" + uri.getAuthority() + "/"));
        }
    }

    private record Status(Path path, long length, long modified, boolean folder) implements FileStatus {
        @Override
        public long getLen() {
            return length;
        }

        @Override
        public long getBlockSize() {
            return length;
        }

        @Override
        public short getReplication() {
            return 1;
        }

        @Override
        public long getModificationTime() {
            return modified;
        }

        @Override
        public long getAccessTime() {
            return modified;
        }

        @Override
        public boolean isDir() {
            return folder;
        }

        @Override
        public Path getPath() {
            return path;
        }
    }

    private ObjectStore(URI uri) {
        this.uri = uri;
    }

    @Override
    public FileStatus getFileStatus(Path path) throws FileNotFoundException {
        File file = file(path);
        long length = file.length();
        long modified = file.lastModified();
        if (!holdsObject(file)) {
            throw new FileNotFoundException(path.toString());
        }
        return new Status(path, length == 0 ? file.length() : length, modified, file.isDirectory());
    }

    @Override
    public FileStatus[] listStatus(Path folder) throws FileNotFoundException {
        getFileStatus(folder);
        long youngest = "lagging".equals(uri.getAuthority()) ? System.currentTimeMillis() - 60_000 : Long.MAX_VALUE;
        return children(file(folder))
                .filter(file -> holdsObject(file) && file.lastModified() < youngest)
                .map(file -> new Status(
                        new Path(folder, file.getName()), file.length(), file.lastModified(), file.isDirectory()))
                .toArray(FileStatus[]::new);
    }

    @Override
    public FSDataInputStream open(Path path) throws IOException {
        return new LocalDataInputStream(file(path));
    }

    @Override
    public FSDataInputStream open(Path path, int bufferSize) throws IOException {
        return open(path);
    }

    @Override
    public FSDataOutputStream create(Path path, WriteMode mode) throws IOException {
        if (mode == WriteMode.NO_OVERWRITE && exists(path)) {
            throw new FileAlreadyExistsException(path.toString());
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        return new FSDataOutputStream() {
            private boolean closed;

            @Override
            public void write(int value) {
                bytes.write(value);
            }

            @Override
            public void write(byte[] values, int from, int count) throws IOException {
                bytes.write(values, from, count / 2);
                step();
                bytes.write(values, from + count / 2, count - count / 2);
            }

            @Override
            public long getPos() {
                return bytes.size();
            }

            @Override
            public void flush() {}

            @Override
            public void sync() {}

            @Override
            public void close() throws IOException {
                if (!closed) {
                    closed = true;
                    put(path, bytes.toByteArray());
                }
            }
        };
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        put(to, Files.readAllBytes(file(from).toPath()));
        return delete(from, false);
    }

    @Override
    public boolean delete(Path path, boolean recursive) throws IOException {
        for (File child : children(file(path))
                .filter(each -> recursive && !each.getName().endsWith(DRAFT))
                .toList()) {
            delete(new Path(path, child.getName()), true);
        }
        step();
        return file(path).isDirectory() || file(path).delete();
    }

    @Override
    public boolean mkdirs(Path path) {
        return true;
    }

    @Override
    public Path getWorkingDirectory() {
        return new Path(uri);
    }

    @Override
    public Path getHomeDirectory() {
        return new Path(uri);
    }

    @Override
    public URI getUri() {
        return uri;
    }

    @Override
    public BlockLocation[] getFileBlockLocations(FileStatus file, long start, long length) {
        return new BlockLocation[0];
    }

    @Override
    public boolean isDistributedFS() {
        return true;
    }

    @Override
    @SuppressWarnings("deprecation") // Deprecated, but still abstract.
    public FileSystemKind getKind() {
        return FileSystemKind.OBJECT_STORE;
    }

    private void put(Path path, byte[] bytes) throws IOException {
        step();
        java.nio.file.Path draft =
                Files.createTempFile(Files.createDirectories(file(path).toPath().getParent()), "", DRAFT);
        Files.move(Files.write(draft, bytes), file(path).toPath(), StandardCopyOption.ATOMIC_MOVE);
        step();
    }

    private void step() throws IOException {
        STEPS.getOrDefault(uri.getAuthority(), () -> {}).take();
    }

    private static boolean holdsObject(File file) {
        return file.isFile() ? !file.getName().endsWith(DRAFT) : children(file).anyMatch(ObjectStore::holdsObject);
    }

    private static Stream<File> children(File folder) {
        return Stream.ofNullable(folder.listFiles()).flatMap(Stream::of);
    }

    private static File file(Path path) {
        return new File(path.getPath());
    }
}
