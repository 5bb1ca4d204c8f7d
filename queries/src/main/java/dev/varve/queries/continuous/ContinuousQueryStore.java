package dev.varve.queries.continuous;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.state.StoreException;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** A store's continuous queries. Each has a file, named after it, and a folder of results and notes, named by its id. */
public final class ContinuousQueryStore {
    private static final int MAX_QUERIES = 64;
    private static final String FOLDER = "continuous";
    private static final String EXTENSION = ".query";
    private static final String KIND = "VQRY";
    private static final String NOTE_KIND = "VNOT";

    private final Storage storage;

    /** Status that is stored beside a query's results. Losing a note loses no result. */
    public enum Note {
        /** Why the query is failing, as the template of a {@link Message}. */
        ERROR,
        /** The number of the last result that was sent to the topic. */
        PUBLISHED
    }

    public ContinuousQueryStore(Storage storage) {
        this.storage = storage;
    }

    public List<String> names() {
        try {
            return storage.list(FOLDER).stream()
                    .filter(file -> file.endsWith(EXTENSION))
                    .map(file -> file.substring(0, file.length() - EXTENSION.length()))
                    .filter(ContinuousQuery::isName)
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw failed("read", e);
        }
    }

    public Optional<ContinuousQuery> named(String name) {
        try {
            return ContinuousQuery.isName(name)
                    ? Optional.of(ContinuousQuery.readFrom(FramedFile.root(storage.open(file(name)), KIND)))
                    : Optional.empty();
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw failed("read", e);
        }
    }

    /** Stores a definition unless its name is in use. Returns the definition that has the name afterwards. */
    public ContinuousQuery add(ContinuousQuery definition) {
        if (names().size() >= MAX_QUERIES && named(definition.name()).isEmpty()) {
            throw new BadInputException(
                    "the graph has " + MAX_QUERIES + " continuous queries, which is the limit; delete one.");
        }
        ByteSink root = new ByteSink();
        definition.writeTo(root);
        try (ScratchFolder scratch = storage.scratch()) {
            return storage.publish(FramedFile.write(scratch.newPath(), KIND, root), file(definition.name()))
                    ? definition
                    : named(definition.name()).orElseGet(() -> add(definition));
        } catch (IOException e) {
            throw failed("write to", e);
        }
    }

    /** Deletes a query, and the results of all deleted queries: a server may write some after a deletion. */
    public void remove(String name) {
        try {
            storage.delete(file(name));
        } catch (IOException e) {
            throw failed("delete from", e);
        }
        removeOrphanResults();
    }

    void removeOrphanResults() {
        try {
            List<String> folders = storage.list(FOLDER).stream()
                    .filter(entry -> entry.matches("[-0-9a-f]{36}"))
                    .toList();
            Set<String> live = new HashSet<>();
            try {
                names().forEach(each -> named(each).map(ContinuousQuery::id).ifPresent(live::add));
            } catch (StoreException damaged) {
                // A damaged query's id is unknown, so no folder is deleted until that query is removed too.
                live.addAll(folders);
            }
            for (String id : folders) {
                if (!live.contains(id)) {
                    storage.deleteFolder(FOLDER + "/" + id);
                }
            }
        } catch (IOException e) {
            throw failed("delete from", e);
        }
    }

    /** The log is empty until {@link ResultLog#catchUp} is called. */
    public ResultLog log(ContinuousQuery definition) {
        return new ResultLog(storage, folder(definition));
    }

    /** Empty if there is none. */
    public String note(ContinuousQuery definition, Note note) {
        try {
            return FramedFile.root(storage.open(file(definition, note)), NOTE_KIND)
                    .getText();
        } catch (IOException | StoreException missingOrDamaged) {
            return "";
        }
    }

    void setNote(ContinuousQuery definition, Note note, String text) {
        ByteSink root = new ByteSink();
        root.putText(text);
        try (ScratchFolder scratch = storage.scratch()) {
            storage.replace(FramedFile.write(scratch.newPath(), NOTE_KIND, root), file(definition, note));
            if (!storage.exists(file(definition.name()))) {
                // The query was deleted meanwhile, perhaps by an erasure of a vertex that the note names.
                storage.deleteFolder(folder(definition));
            }
        } catch (IOException e) {
            // The server keeps the note in memory. At worst it sends some results again after a restart.
        }
    }

    private static String file(String name) {
        return FOLDER + "/" + name + EXTENSION;
    }

    private static String file(ContinuousQuery definition, Note note) {
        return folder(definition) + "/" + note.name().toLowerCase(Locale.ROOT);
    }

    private static String folder(ContinuousQuery definition) {
        return FOLDER + "/" + definition.id();
    }

    private StoreException failed(String action, IOException cause) {
        return StoreException.failed(action + " " + storage.describe(FOLDER), cause);
    }
}
