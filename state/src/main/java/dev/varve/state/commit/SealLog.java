package dev.varve.state.commit;

import dev.varve.state.codec.ByteSink;
import dev.varve.state.codec.ByteSource;
import dev.varve.state.codec.FramedFile;
import dev.varve.state.storage.Scratch;
import dev.varve.state.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A topic's seals. The newest stand in the manifest and the rest in a chain of files, so a commit's size does not grow
 * with their number.
 *
 * @param older the file that holds the log as it was before {@code recent}, or empty
 * @param recent always with all that the last commit added
 */
public record SealLog(String older, List<Seal> recent) {
    public static final SealLog EMPTY = new SealLog("", List.of());

    private static final String KIND = "VSEA";
    private static final int MOST_RECENT = 64;

    /** Publishes a file first, if need be. */
    public SealLog with(List<Seal> added, Storage storage, Scratch scratch) throws IOException {
        if (added.isEmpty() || recent.isEmpty() || recent.size() + added.size() <= MOST_RECENT) {
            return new SealLog(
                    older, Stream.concat(recent.stream(), added.stream()).toList());
        }
        ByteSink root = new ByteSink();
        writeTo(root);
        return new SealLog(
                storage.publishNew(FramedFile.write(scratch.newPath(), KIND, root), "seals", "seals"), added);
    }

    /** This log and then each that it grew from. */
    public List<SealLog> chain(Storage storage) throws IOException {
        List<SealLog> chain = new ArrayList<>(List.of(this));
        for (SealLog log = this; !log.older.isEmpty(); chain.add(log)) {
            log = readFrom(FramedFile.root(storage.open(log.older), KIND));
        }
        return chain;
    }

    static SealLog readFrom(ByteSource in) {
        return new SealLog(in.getText(), in.getList(Seal::readFrom));
    }

    void writeTo(ByteSink out) {
        out.putText(older);
        out.putList(recent, Seal::writeTo);
    }
}
