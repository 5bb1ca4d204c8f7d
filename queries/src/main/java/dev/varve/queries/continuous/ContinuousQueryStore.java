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

/** The continuous queries of a store. Each has a file of its name, and a folder of its id for its results and notes. */
public final class ContinuousQueryStore {
    private static final int MAX_QUERIES = 64;
    private static final String FOLDER = "continuous";
    private static final String EXTENSION = ".query";
    private static final String KIND = "VQRY";
    private static final String NOTE_KIND = "VNOT";

    private final Storage storage;

    /** What is noted of a query beside its results. Losing a note loses no result. */
    public enum Note {
        /** Why it is failing, as the template of a {@link Message}. */
        ERROR,
        /** The number of the last result that its topic has. */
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

    /** Returns the one that has the name afterwards, which is another if it was taken. */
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

    /** Also the results of any other query that is gone, which a server may have been writing as it went. */
    public void remove(String name) {
        try {
            storage.delete(file(name));
            List<String> folders = storage.list(FOLDER).stream()
                    .filter(entry -> entry.matches("[-0-9a-f]{36}"))
                    .toList();
            Set<String> live = new HashSet<>();
            try {
                names().forEach(each -> named(each).map(ContinuousQuery::id).ifPresent(live::add));
            } catch (StoreException damaged) {
                // Its results cannot be told from those that are left over, so all stay until it is removed too.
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

    /** It is empty until it is {@link ResultLog#catchUp caught up}. */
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
        } catch (IOException e) {
            // The server still knows it, and at worst sends some results to the topic again after a restart.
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
