package dev.varve.state.internal.storage;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.UUID;

/** The folder of one store. Names are relative to it, with {@code /} between their parts. */
public interface Storage {
    /** How long a file stays after it was replaced, where deleting it would fail those who are reading it. */
    Duration READERS_GRACE = Duration.ofHours(1);

    /** A number of files, and their total length. */
    record Usage(long files, long bytes) {
        Usage plus(Usage other) {
            return new Usage(files + other.files, bytes + other.bytes);
        }
    }

    /** A file's or folder's name for messages. The empty name is the store itself. */
    String describe(String name);

    /** The path or URI by which another process can open the store. */
    default String location() {
        return describe("");
    }

    boolean exists(String name) throws IOException;

    /** The names in a folder; none if there is no such folder. */
    List<String> list(String folder) throws IOException;

    /** @throws NoSuchFileException if it is missing */
    StoredFile open(String name) throws IOException;

    /** Empty if the file is missing. */
    OptionalLong modifiedAt(String name) throws IOException;

    /** Makes a local file with the same bytes, without copying them if it can. */
    void share(String name, Path copy) throws IOException;

    /** A private local folder in which to prepare files. */
    ScratchFolder scratch() throws IOException;

    /** Publishes a scratch file durably and atomically. Returns false, changing nothing, if the name is taken. */
    boolean publish(Path finished, String name) throws IOException;

    /** Publishes a file under a new random name, and returns the name. */
    default String publishNew(Path finished, String folder, String extension) throws IOException {
        String name = folder + "/" + UUID.randomUUID() + "." + extension;
        if (!publish(finished, name)) {
            throw new FileAlreadyExistsException(describe(name));
        }
        return name;
    }

    /** Overwrites a file, which may be missing for a moment. Readers must be able to do without it. */
    void replace(Path finished, String name) throws IOException;

    /** Whether a failed {@link #publish} may still be completed by the next writer that wants the same name. */
    default boolean finishesOthersWrites() {
        return false;
    }

    /** Whether a file that is open stays readable when another process deletes it. */
    default boolean keepsOpenFiles() {
        return false;
    }

    /** Counts all files in the folder, Flink's checkpoints and work in progress too. */
    Usage usage() throws IOException;

    /** Deletes a file if it exists. */
    void delete(String name) throws IOException;

    /** Deletes a folder and its contents, if it exists. */
    void deleteFolder(String folder) throws IOException;
}
