package dev.varve.state.internal.storage;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** A store in a folder of this machine. */
public record LocalStorage(Path root) implements Storage {

    @Override
    public String describe(String name) {
        return root.resolve(name).toString();
    }

    @Override
    public String location() {
        return root.toAbsolutePath().toString();
    }

    @Override
    public boolean exists(String name) {
        return Files.exists(root.resolve(name), LinkOption.NOFOLLOW_LINKS);
    }

    @Override
    public List<String> list(String folder) throws IOException {
        try (Stream<Path> files = Files.list(root.resolve(folder))) {
            return files.map(file -> file.getFileName().toString()).toList();
        } catch (NoSuchFileException | NotDirectoryException e) {
            return List.of();
        }
    }

    @Override
    public StoredFile open(String name) throws IOException {
        return new MappedFile(root.resolve(name));
    }

    @Override
    public OptionalLong modifiedAt(String name) throws IOException {
        try {
            return OptionalLong.of(Files.getLastModifiedTime(root.resolve(name)).toMillis());
        } catch (NoSuchFileException e) {
            return OptionalLong.empty();
        }
    }

    @Override
    public void share(String name, Path copy) throws IOException {
        try {
            Files.createLink(copy, root.resolve(name));
        } catch (UnsupportedOperationException | FileSystemException anotherDiskOrNoLinks) {
            Files.copy(root.resolve(name), copy);
        }
    }

    /** The folder is inside the store, so that publishing a file copies no bytes. */
    @Override
    public ScratchFolder scratch() throws IOException {
        return ScratchFolder.under(root.resolve("tmp"));
    }

    @Override
    public boolean publish(Path finished, String name) throws IOException {
        Path target = root.resolve(name);
        Path folder = requireNonNull(target.getParent());
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
            syncFolder(root);
        }
        try (FileChannel channel = FileChannel.open(
                finished, Files.isWritable(finished) ? StandardOpenOption.WRITE : StandardOpenOption.READ)) {
            channel.force(true);
        }
        try {
            link(finished, target);
        } catch (FileAlreadyExistsException taken) {
            return false;
        }
        syncFolder(folder);
        return true;
    }

    @Override
    public void replace(Path finished, String name) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        Files.move(finished, root.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }

    /** A network file system cannot know of other machines' readers. */
    @Override
    public boolean keepsOpenFiles() {
        try {
            return !Files.getFileStore(root)
                    .type()
                    .matches("(?i)nfs.*|cifs|smb.*|ceph|lustre|gpfs|9p|virtiofs|fuse\\..*");
        } catch (IOException unknownMount) {
            return true;
        }
    }

    @Override
    public Usage usage() throws IOException {
        return usage("");
    }

    private Usage usage(String folder) throws IOException {
        Usage total = new Usage(0, 0);
        for (String name : list(folder)) {
            try {
                BasicFileAttributes file = Files.readAttributes(
                        root.resolve(folder + name), BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
                total = total.plus(file.isDirectory() ? usage(folder + name + "/") : new Usage(1, file.size()));
            } catch (NoSuchFileException | AccessDeniedException goneOrPrivate) {
                // Writers' files come and go.
            }
        }
        return total;
    }

    @Override
    public void delete(String name) throws IOException {
        Files.deleteIfExists(root.resolve(name));
    }

    @Override
    public void deleteFolder(String folder) throws IOException {
        if (exists(folder)) {
            ScratchFolder.deleteTree(root.resolve(folder));
        }
    }

    /** A rename would overwrite a rival's file; a hard link fails instead. */
    private void link(Path finished, Path target) throws IOException {
        try {
            Files.createLink(target, finished);
        } catch (FileAlreadyExistsException taken) {
            throw taken;
        } catch (UnsupportedOperationException | FileSystemException noHardLinks) {
            moveUnderLock(finished, target);
        }
    }

    private void moveUnderLock(Path finished, Path target) throws IOException {
        synchronized (LocalStorage.class) {
            try (FileChannel lock = FileChannel.open(
                    root.resolve("tmp/publish.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                lock.lock();
                Files.move(finished, target);
            }
        }
    }

    private static void syncFolder(Path folder) {
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        } catch (IOException e) {
            // Some file systems cannot open or sync a folder, and journal its entries themselves.
        }
    }
}
