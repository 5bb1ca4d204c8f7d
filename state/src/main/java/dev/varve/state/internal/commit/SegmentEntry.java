package dev.varve.state.internal.commit;

import dev.varve.state.StoreException;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.segment.Segment;
import dev.varve.state.internal.segment.SegmentSummary;
import dev.varve.state.internal.segment.SourceLimit;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.storage.StoredFile;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A segment as a manifest lists it.
 *
 * @param name the file's name within the store
 * @param firstSource see {@link Segment#Segment}
 * @param reserved whether a compaction is reading it, in which case merging it would waste that work
 */
public record SegmentEntry(String name, long bytes, long firstSource, SegmentSummary summary, boolean reserved)
        implements Serializable {
    /** Puts a finished scratch file in the store, where nothing reads it until a commit lists it. */
    public static SegmentEntry publish(Storage storage, Path finished) throws IOException {
        Segment segment = Segment.open(finished);
        String name = storage.publishNew(finished, "segments", "segment");
        return new SegmentEntry(name, segment.bytes(), 0, segment.summary(), false);
    }

    public long activities() {
        return summary.activities();
    }

    public SegmentEntry withFirstSource(long source) {
        return new SegmentEntry(name, bytes, source, summary, reserved);
    }

    public SegmentEntry reserve() {
        return new SegmentEntry(name, bytes, firstSource, summary, true);
    }

    public Segment open(Storage storage) throws IOException {
        return open(storage, null);
    }

    /** @param limit null to read all activities */
    public Segment open(Storage storage, @Nullable SourceLimit limit) throws IOException {
        try {
            StoredFile file = storage.open(name);
            if (file.length() != bytes) {
                throw StoreException.damaged(file.name(), "it has " + file.length() + " bytes, not " + bytes);
            }
            return new Segment(file, firstSource, limit);
        } catch (NoSuchFileException e) {
            throw new StoreException(storage.describe(name) + " is missing; restore it from a backup.", e);
        }
    }

    public static SegmentEntry readFrom(ByteSource in) {
        return new SegmentEntry(
                in.getText(), in.getUnsigned(), in.getUnsigned(), SegmentSummary.readFrom(in), in.getByte() == 1);
    }

    public void writeTo(ByteSink out) {
        out.putText(name);
        out.putUnsigned(bytes);
        out.putUnsigned(firstSource);
        summary.writeTo(out);
        out.putByte(reserved ? 1 : 0);
    }
}
