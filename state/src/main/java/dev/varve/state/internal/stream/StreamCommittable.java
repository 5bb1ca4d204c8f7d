package dev.varve.state.internal.stream;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.Seal;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.commit.StreamCounts;
import dev.varve.state.internal.commit.StreamPosition;
import java.util.List;
import java.util.stream.Stream;

/** The published segments and the seals that move a topic from one position to another. */
public record StreamCommittable(
        StreamPosition from, StreamPosition to, List<SegmentEntry> segments, List<Seal> seals, StreamCounts counts) {
    public static StreamCommittable emptyAt(StreamPosition position) {
        return new StreamCommittable(position, position, List.of(), List.of(), StreamCounts.NONE);
    }

    public boolean isEmpty() {
        return from.covers(to);
    }

    /** Combines this committable with another task's part of it. */
    public StreamCommittable plus(StreamCommittable part) {
        List<SegmentEntry> all =
                Stream.concat(segments.stream(), part.segments.stream()).toList();
        List<Seal> summed = Seal.summed(Stream.concat(seals.stream(), part.seals.stream()));
        return new StreamCommittable(from, to.joinedWith(part.to), all, summed, counts.plus(part.counts));
    }

    /** The seals, marked with the commit that adds them. */
    public List<Seal> sealsIn(Manifest commit) {
        return seals.stream().map(seal -> seal.inCommit(commit.number())).toList();
    }

    public static StreamCommittable decode(byte[] bytes) {
        return decode(bytes, FramedFile.FORMAT_VERSION);
    }

    public static StreamCommittable decode(byte[] bytes, int formatVersion) {
        ByteSource in = new ByteSource(bytes);
        return new StreamCommittable(
                StreamPosition.readFrom(in),
                StreamPosition.readFrom(in),
                in.getList(SegmentEntry::readFrom),
                in.getList(Seal::readFrom),
                StreamCounts.readFrom(in, formatVersion));
    }

    public byte[] encode() {
        ByteSink out = new ByteSink();
        from.writeTo(out);
        to.writeTo(out);
        out.putList(segments, SegmentEntry::writeTo);
        out.putList(seals, Seal::writeTo);
        counts.writeTo(out);
        return out.toArray();
    }
}
