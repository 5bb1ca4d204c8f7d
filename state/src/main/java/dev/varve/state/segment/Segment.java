package dev.varve.state.segment;

import dev.varve.state.codec.ByteSource;
import dev.varve.state.codec.FramedFile;
import dev.varve.state.names.Dictionary;
import dev.varve.state.storage.MappedFile;
import dev.varve.state.storage.StoredFile;
import java.io.IOException;
import java.nio.file.Path;

/** An open segment. Its root holds its summary, its dictionaries of ids and of labels, and its index. */
public final class Segment {
    static final String KIND = "VSEG";

    final StoredFile file;
    final Dictionary vertices;
    final Dictionary labels;
    final VersionIndex index;
    final long firstSource;
    private final SegmentSummary summary;

    /** @param firstSource added to each activity's source: an import learns its files' ranks only as it commits */
    public Segment(StoredFile file, long firstSource) {
        this.file = file;
        this.firstSource = firstSource;
        ByteSource root = FramedFile.root(file, KIND);
        summary = SegmentSummary.readFrom(root);
        vertices = new Dictionary(file, root);
        labels = new Dictionary(file, root);
        index = VersionIndex.readFrom(root);
    }

    /** Opens a file that has not been committed. */
    public static Segment open(Path path) throws IOException {
        return new Segment(new MappedFile(path), 0);
    }

    public SegmentSummary summary() {
        return summary;
    }

    public long bytes() {
        return file.length();
    }
}
