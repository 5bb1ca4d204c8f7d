package dev.varve.state.stream;

import dev.varve.state.codec.ByteSink;
import dev.varve.state.codec.ByteSource;
import dev.varve.state.commit.Seal;
import dev.varve.state.commit.SegmentEntry;
import dev.varve.state.commit.StreamCounts;
import dev.varve.state.commit.StreamPosition;
import java.util.List;
import java.util.stream.Stream;

/** What takes a topic from one position to another: the segments, already published, and the seals. */
public record StreamAdvance(
        StreamPosition from, StreamPosition to, List<SegmentEntry> segments, List<Seal> seals, StreamCounts counts) {
    public static StreamAdvance emptyAt(StreamPosition position) {
        return new StreamAdvance(position, position, List.of(), List.of(), StreamCounts.NONE);
    }

    public boolean isEmpty() {
        return from.covers(to);
    }

    /** This advance with another task's part of it. */
    public StreamAdvance plus(StreamAdvance part) {
        return new StreamAdvance(
                from,
                to.joinedWith(part.to),
                Stream.concat(segments.stream(), part.segments.stream()).toList(),
                Seal.summed(Stream.concat(seals.stream(), part.seals.stream())),
                counts.plus(part.counts));
    }

    public static StreamAdvance decode(byte[] bytes) {
        ByteSource in = new ByteSource(bytes);
        return new StreamAdvance(
                StreamPosition.readFrom(in),
                StreamPosition.readFrom(in),
                in.getList(SegmentEntry::readFrom),
                in.getList(Seal::readFrom),
                StreamCounts.readFrom(in));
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
