package dev.varve.state.internal.commit;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.storage.StoredFile;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * An append-only list. The newest items are in the manifest and the rest in a chain of files, so a commit's size does
 * not grow with their number. A new file takes in those before it that are less than twice as large, so the files stay few.
 *
 * @param older the file that holds the list as it was before {@code recent}, or empty
 * @param recent includes all that the last commit added, unless that commit made the chain anew
 */
public record ChainedList<T>(Kind<T> kind, String older, List<T> recent) {
    /**
     * A chain's item type. Its files use {@code folder} as folder and extension, and {@code tag} in their headers.
     *
     * @param reader also takes the format version
     * @param isObsolete whether an item may be left out when its file is written
     */
    public record Kind<T>(
            String folder,
            String tag,
            int maxRecent,
            BiFunction<ByteSource, Integer, T> reader,
            BiConsumer<T, ByteSink> writer,
            Predicate<T> isObsolete) {
        public ChainedList<T> empty() {
            return new ChainedList<>(this, "", List.of());
        }

        /** A new chain that shares no file with any other. */
        public ChainedList<T> ofNewestFirst(List<T> newestFirst, Storage storage, ScratchFolder scratch)
                throws IOException {
            List<T> items = new ArrayList<>(newestFirst);
            Collections.reverse(items);
            int last = Math.max(0, items.size() - 1);
            return empty().with(items.subList(0, last), storage, scratch)
                    .with(items.subList(last, items.size()), storage, scratch);
        }

        ChainedList<T> readFrom(ByteSource in, int formatVersion) {
            return new ChainedList<>(this, in.getText(), in.getList(source -> reader.apply(source, formatVersion)));
        }

        /** The list as one of its files holds it. */
        ChainedList<T> read(Storage storage, String name) throws IOException {
            StoredFile file = storage.open(name);
            return readFrom(FramedFile.root(file, tag), FramedFile.version(file, tag));
        }

        private Link link(Storage storage, String name) throws IOException {
            ByteSource root = FramedFile.root(storage.open(name), tag);
            return new Link(root.getText(), root.getCount());
        }
    }

    /** The start of a file: the file before it, and how many items follow. */
    private record Link(String older, int items) {}

    /** Appends items. If the recent ones would overflow, they are first published as a file. */
    public ChainedList<T> with(List<T> added, Storage storage, ScratchFolder scratch) throws IOException {
        if (added.isEmpty() || recent.isEmpty() || recent.size() + added.size() <= kind.maxRecent) {
            return new ChainedList<>(
                    kind, older, Stream.concat(recent.stream(), added.stream()).toList());
        }
        List<T> items = new ArrayList<>(recent);
        String before = older;
        while (!before.isEmpty() && kind.link(storage, before).items < 2L * items.size()) {
            ChainedList<T> link = kind.read(storage, before);
            items.addAll(0, link.recent);
            before = link.older;
        }
        items.removeIf(kind.isObsolete);
        ByteSink root = new ByteSink();
        new ChainedList<>(kind, before, items).writeTo(root);
        Path file = FramedFile.write(scratch.newPath(), kind.tag, root);
        return new ChainedList<>(kind, storage.publishNew(file, kind.folder, kind.folder), added);
    }

    /** The items from the newest back, up to the first that is not wanted. */
    public List<T> newestWhile(Storage storage, Predicate<T> wanted) throws IOException {
        List<T> items = new ArrayList<>();
        for (ChainedList<T> link = this; ; link = kind.read(storage, link.older)) {
            for (int i = link.recent.size() - 1; i >= 0; i--) {
                if (!wanted.test(link.recent.get(i))) {
                    return items;
                }
                items.add(link.recent.get(i));
            }
            if (link.older.isEmpty()) {
                return items;
            }
        }
    }

    /** The names of the chain's files. Each file is read, and so verified. */
    public List<String> files(Storage storage) throws IOException {
        List<String> files = new ArrayList<>();
        addFiles(storage, files);
        return files;
    }

    /** As {@link #files}, but only as far as they have not been deleted. */
    public List<String> remainingFiles(Storage storage) throws IOException {
        List<String> files = new ArrayList<>();
        try {
            addFiles(storage, files);
        } catch (NoSuchFileException deleted) {
            // Whoever deleted this file has deleted or kept the older ones.
        }
        return files;
    }

    void writeTo(ByteSink out) {
        out.putText(older);
        out.putList(recent, kind.writer);
    }

    private void addFiles(Storage storage, List<String> files) throws IOException {
        for (String name = older; !name.isEmpty(); name = kind.link(storage, name).older) {
            files.add(name);
        }
    }
}
