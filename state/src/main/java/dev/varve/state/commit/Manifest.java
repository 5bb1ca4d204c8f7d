package dev.varve.state.commit;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import dev.varve.state.codec.ByteSink;
import dev.varve.state.codec.ByteSource;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * All that there is to know of the graph at one commit.
 *
 * @param number 1 for the first commit; 0 for a graph that has none yet
 * @param committedAt by the writer's clock
 * @param earliestChange the earliest time whose snapshot may differ from the previous commit's, or {@link #NO_CHANGE}
 * @param sources how many files and topics the graph has met, which is the rank of the next
 */
public record Manifest(
        long number,
        long committedAt,
        long earliestChange,
        boolean directed,
        TimeScale scale,
        long sources,
        List<SegmentEntry> segments,
        List<StreamEntry> streams) {
    public static final long NO_CHANGE = Long.MAX_VALUE;

    /** A graph before its first commit. */
    public static Manifest empty(boolean directed) {
        return new Manifest(0, 0, NO_CHANGE, directed, TimeScale.UNTIMED, 0, List.of(), List.of());
    }

    /** The next commit, with nothing changed yet. */
    Manifest successor(long now) {
        return new Manifest(number + 1, now, NO_CHANGE, directed, scale, sources, segments, streams);
    }

    /** @throws BadInputException if a writer expects the other direction */
    public void requireDirection(boolean expected) {
        if (expected != directed) {
            throw new BadInputException(
                    directed
                            ? "the graph is directed, which was fixed when it was created; leave out --undirected, or use a new graph."
                            : "the graph is undirected, which was fixed when it was created; write to it as undirected, or use a new graph.");
        }
    }

    public Manifest withSources(int more, TimeScale theirs) {
        return new Manifest(
                number,
                committedAt,
                earliestChange,
                directed,
                scale.joinedWith(theirs),
                sources + more,
                segments,
                streams);
    }

    public Manifest withNewActivities(List<SegmentEntry> added) {
        long earliest =
                added.stream().mapToLong(entry -> entry.summary().firstTime()).reduce(earliestChange, Math::min);
        List<SegmentEntry> all =
                Stream.concat(segments.stream(), added.stream()).toList();
        return new Manifest(number, committedAt, earliest, directed, scale, sources, all, streams);
    }

    /** The same activities in other segments. */
    public Manifest replacing(List<SegmentEntry> old, List<SegmentEntry> added) {
        List<SegmentEntry> all = Stream.concat(segments.stream().filter(entry -> !old.contains(entry)), added.stream())
                .toList();
        return new Manifest(number, committedAt, earliestChange, directed, scale, sources, all, streams);
    }

    /** The entry of the last topic that had this name. */
    public Optional<StreamEntry> stream(String topic) {
        return streams.stream()
                .filter(entry -> entry.topic().equals(topic))
                .max(Comparator.comparingLong(StreamEntry::rank));
    }

    /** Adds a topic's entry, or replaces the one of its rank. Earlier topics of its name lose their owner. */
    public Manifest withStream(StreamEntry changed) {
        Stream<StreamEntry> others = streams.stream()
                .filter(entry -> entry.rank() != changed.rank())
                .map(entry -> entry.topic().equals(changed.topic()) ? entry.ownedBy("") : entry);
        return new Manifest(
                number,
                committedAt,
                earliestChange,
                directed,
                scale,
                sources,
                segments,
                Stream.concat(others, Stream.of(changed)).toList());
    }

    static Manifest readFrom(ByteSource in) {
        return new Manifest(
                in.getUnsigned(),
                in.getSigned(),
                in.getSigned(),
                in.getByte() == 1,
                TimeScale.values()[in.getByte()],
                in.getUnsigned(),
                in.getList(SegmentEntry::readFrom),
                in.getList(StreamEntry::readFrom));
    }

    void writeTo(ByteSink out) {
        out.putUnsigned(number);
        out.putSigned(committedAt);
        out.putSigned(earliestChange);
        out.putByte(directed ? 1 : 0);
        out.putByte(scale.ordinal());
        out.putUnsigned(sources);
        out.putList(segments, SegmentEntry::writeTo);
        out.putList(streams, StreamEntry::writeTo);
    }
}
