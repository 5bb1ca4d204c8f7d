package dev.varve.state.internal.storage;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.state.StoreException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;

/**
 * A store on any of Flink's file systems. It assumes only what object stores guarantee: a listing or a read sees all
 * writes that ended before it began, and a renamed file appears whole. An {@link Election} settles races for a name.
 */
public final class FlinkStorage implements Storage {
    private static final String ELECTIONS = "tmp/elections/";

    private final String root;
    private final FileSystem files;

    /** @throws BadInputException if Flink has no file system for the location */
    public FlinkStorage(String location) {
        root = location.replaceFirst("/+$", "");
        try {
            files = path("").getFileSystem();
        } catch (IOException | IllegalArgumentException e) {
            String fix = "put Flink's plugin for it in a folder under FLINK_PLUGINS_DIR.";
            throw new BadInputException("no file system here serves " + quote(location) + "; " + fix, e);
        }
    }

    @Override
    public String describe(String name) {
        return name.isEmpty() ? root : root + "/" + name;
    }

    @Override
    public boolean exists(String name) throws IOException {
        return status(name).isPresent();
    }

    @Override
    public List<String> list(String folder) throws IOException {
        try {
            FileStatus[] found = files.listStatus(path(folder));
            return found == null
                    ? List.of()
                    : Stream.of(found).map(file -> file.getPath().getName()).toList();
        } catch (FileNotFoundException e) {
            return List.of();
        }
    }

    @Override
    public StoredFile open(String name) throws IOException {
        FileStatus status = status(name).orElseThrow(() -> new NoSuchFileException(describe(name)));
        try {
            return ChunkedFile.open(describe(name), status.getLen(), (offset, count) -> {
                try (FSDataInputStream in = files.open(path(name))) {
                    in.seek(offset);
                    return in.readNBytes(count);
                }
            });
        } catch (FileNotFoundException e) {
            throw (IOException) new NoSuchFileException(describe(name)).initCause(e);
        }
    }

    @Override
    public OptionalLong modifiedAt(String name) throws IOException {
        return status(name).stream().mapToLong(FileStatus::getModificationTime).findFirst();
    }

    @Override
    public void share(String name, Path copy) throws IOException {
        try (InputStream in = files.open(path(name))) {
            Files.copy(in, copy);
        }
    }

    @Override
    public ScratchFolder scratch() throws IOException {
        return ScratchFolder.temporary();
    }

    /** The file may be visible while incomplete, but nothing reads it until a commit lists it. */
    @Override
    public String publishNew(Path finished, String folder, String extension) throws IOException {
        String name = folder + "/" + UUID.randomUUID() + "." + extension;
        upload(finished, name);
        return name;
    }

    /**
     * Every writer that learns the winner publishes the winner's bytes, so a writer that dies blocks no other. The
     * election's files are deleted only once the name exists, so a writer that misses any of them finds the name taken.
     */
    @Override
    public boolean publish(Path finished, String name) throws IOException {
        if (exists(name)) {
            return false;
        }
        String folder = election(name);
        String own = UUID.randomUUID().toString();
        try (ScratchFolder scratch = scratch()) {
            upload(finished, folder + "/" + own);
            String winner = new Election(ballot -> castAndList(folder, ballot), own).hold();
            Path bytes = winner.equals(own) ? finished : scratch.newPath();
            if (!winner.equals(own)) {
                share(folder + "/" + winner, bytes);
            }
            if (!exists(name)) {
                moveIn(bytes, name);
            }
        } catch (IOException | StoreException e) {
            // A rival that has finished may have deleted the election's files.
            if (!exists(name)) {
                throw e;
            }
        }
        boolean won = open(name).hasSameBytes(new MappedFile(finished));
        try {
            deleteFolder(folder);
        } catch (IOException e) {
            // The file is published, and the election's few leftover bytes are never read again.
        }
        return won;
    }

    @Override
    public boolean finishesOthersWrites() {
        return true;
    }

    @Override
    public void replace(Path finished, String name) throws IOException {
        delete(name);
        moveIn(finished, name);
    }

    /** Also deletes any election that a killed writer left for the name, so that the name can be reused. */
    @Override
    public void delete(String name) throws IOException {
        if (!name.startsWith("segments/") && exists(name)) {
            deleteFolder(election(name));
        }
        if (!files.delete(path(name), false) && exists(name)) {
            throw new IOException(describe(name) + " cannot be deleted");
        }
    }

    @Override
    public void deleteFolder(String folder) throws IOException {
        files.delete(path(folder), true);
    }

    @Override
    public Usage usage() throws IOException {
        return usage(path(""));
    }

    private Usage usage(org.apache.flink.core.fs.Path folder) throws IOException {
        Usage total = new Usage(0, 0);
        try {
            for (FileStatus file : Objects.requireNonNullElse(files.listStatus(folder), new FileStatus[0])) {
                total = total.plus(file.isDir() ? usage(file.getPath()) : new Usage(1, file.getLen()));
            }
        } catch (FileNotFoundException gone) {
            // Writers' folders come and go.
        }
        return total;
    }

    private static String election(String name) {
        return ELECTIONS + name.replace('/', '_');
    }

    /** Uploads under a temporary name first, since closing a failed stream may publish a partial file. */
    private void moveIn(Path finished, String name) throws IOException {
        String draft = publishNew(finished, "tmp", "draft");
        files.mkdirs(path(name).getParent());
        if (!files.rename(path(draft), path(name))) {
            delete(draft);
            if (!exists(name)) {
                throw new IOException(describe(draft) + " cannot be renamed");
            }
        }
    }

    private void upload(Path finished, String name) throws IOException {
        try (OutputStream out = create(name)) {
            Files.copy(finished, out);
        }
    }

    private Optional<FileStatus> status(String name) throws IOException {
        try {
            return Optional.of(files.getFileStatus(path(name)));
        } catch (FileNotFoundException e) {
            return Optional.empty();
        }
    }

    private org.apache.flink.core.fs.Path path(String name) {
        return new org.apache.flink.core.fs.Path(describe(name));
    }

    private List<String> castAndList(String folder, String ballot) throws IOException {
        create(folder + "/" + ballot).close();
        List<String> all = list(folder);
        if (!all.contains(ballot)) {
            throw new StoreException("the file system of " + root + " does not list a file that was just written,"
                    + " so commits there would not be safe; use one with consistent listings.");
        }
        return all;
    }

    private OutputStream create(String name) throws IOException {
        return files.create(path(name), FileSystem.WriteMode.OVERWRITE);
    }
}
