package dev.varve.state.internal.commit;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * An append-only list. The newest items are in the manifest and the rest in a chain of files, so a commit's size does
 * not grow with their number.
 *
 * @param older the file that holds the list as it was before {@code recent}, or empty
 * @param recent includes all that the last commit added, unless that commit made the chain anew
 */
public record ChainedList<T>(Kind<T> kind, String older, List<T> recent) {
    /** A chain's item type. Its files use {@code folder} as folder and extension, and {@code tag} in their headers. */
    public record Kind<T>(
            String folder, String tag, int maxRecent, Function<ByteSource, T> reader, BiConsumer<T, ByteSink> writer) {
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

        ChainedList<T> readFrom(ByteSource in) {
            return new ChainedList<>(this, in.getText(), in.getList(reader));
        }
    }

    /** Appends items. If the recent ones would overflow, they are first published as a file. */
    public ChainedList<T> with(List<T> added, Storage storage, ScratchFolder scratch) throws IOException {
        if (added.isEmpty() || recent.isEmpty() || recent.size() + added.size() <= kind.maxRecent) {
            return new ChainedList<>(
                    kind, older, Stream.concat(recent.stream(), added.stream()).toList());
        }
        ByteSink root = new ByteSink();
        writeTo(root);
        Path file = FramedFile.write(scratch.newPath(), kind.tag, root);
        return new ChainedList<>(kind, storage.publishNew(file, kind.folder, kind.folder), added);
    }

    /** Copies the list to another store, applying {@code change} to each item. */
    public ChainedList<T> copied(UnaryOperator<T> change, Storage from, Storage to, ScratchFolder scratch)
            throws IOException {
        return kind.ofNewestFirst(
                newestWhile(from, item -> true).stream().map(change).toList(), to, scratch);
    }

    /** The items from the newest back, up to the first that is not wanted. */
    public List<T> newestWhile(Storage storage, Predicate<T> wanted) throws IOException {
        List<T> items = new ArrayList<>();
        for (ChainedList<T> link = this; ; link = link.previous(storage)) {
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
            // Whoever deleted this file deletes the older ones too.
        }
        return files;
    }

    private void addFiles(Storage storage, List<String> files) throws IOException {
        for (ChainedList<T> link = this; !link.older.isEmpty(); link = link.previous(storage)) {
            files.add(link.older);
        }
    }

    void writeTo(ByteSink out) {
        out.putText(older);
        out.putList(recent, kind.writer);
    }

    private ChainedList<T> previous(Storage storage) throws IOException {
        return kind.readFrom(FramedFile.root(storage.open(older), kind.tag));
    }
}
