package dev.varve.state.internal.stream;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.commit.Seal;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.commit.StreamCounts;
import dev.varve.state.internal.commit.StreamPosition;
import java.util.List;
import java.util.stream.Stream;

/** The published segments that move a topic from one position to another. */
public record StreamCommittable(
        StreamPosition from, StreamPosition to, List<SegmentEntry> segments, StreamCounts counts) {
    public static StreamCommittable emptyAt(StreamPosition position) {
        return new StreamCommittable(position, position, List.of(), StreamCounts.NONE);
    }

    public boolean isEmpty() {
        return from.covers(to);
    }

    /** Combines this committable with another task's part of it. */
    public StreamCommittable plus(StreamCommittable part) {
        List<SegmentEntry> all =
                Stream.concat(segments.stream(), part.segments.stream()).toList();

        return new StreamCommittable(from, to.joinedWith(part.to), all, counts.plus(part.counts));
    }

    public static StreamCommittable decode(byte[] bytes) {
        return decode(bytes, FramedFile.FORMAT_VERSION);
    }

    public static StreamCommittable decode(byte[] bytes, int formatVersion) {
        ByteSource in = new ByteSource(bytes);
        StreamPosition from = StreamPosition.readFrom(in);
        StreamPosition to = StreamPosition.readFrom(in);
        List<SegmentEntry> segments = in.getList(SegmentEntry::readFrom);
        if (formatVersion == 1) {
            // These are counted again when they are committed.
            in.getList(Seal::readFrom);
        }
        return new StreamCommittable(from, to, segments, StreamCounts.readFrom(in, formatVersion));
    }

    public byte[] encode() {
        ByteSink out = new ByteSink();
        from.writeTo(out);
        to.writeTo(out);
        out.putList(segments, SegmentEntry::writeTo);

        counts.writeTo(out);
        return out.toArray();
    }
}
