package dev.varve.state.commit;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import dev.varve.state.codec.ByteSink;
import dev.varve.state.codec.ByteSource;
import java.util.List;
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
        List<SegmentEntry> segments) {
    public static final long NO_CHANGE = Long.MAX_VALUE;

    /** A graph before its first commit. */
    public static Manifest empty(boolean directed) {
        return new Manifest(0, 0, NO_CHANGE, directed, TimeScale.UNTIMED, 0, List.of());
    }

    /** The next commit, with nothing changed yet. */
    Manifest successor(long now) {
        return new Manifest(number + 1, now, NO_CHANGE, directed, scale, sources, segments);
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
                number, committedAt, earliestChange, directed, scale.joinedWith(theirs), sources + more, segments);
    }

    public Manifest withNewActivities(List<SegmentEntry> added) {
        long earliest =
                added.stream().mapToLong(entry -> entry.summary().firstTime()).reduce(earliestChange, Math::min);
        List<SegmentEntry> all =
                Stream.concat(segments.stream(), added.stream()).toList();
        return new Manifest(number, committedAt, earliest, directed, scale, sources, all);
    }

    static Manifest readFrom(ByteSource in) {
        return new Manifest(
                in.getUnsigned(),
                in.getSigned(),
                in.getSigned(),
                in.getByte() == 1,
                TimeScale.values()[in.getByte()],
                in.getUnsigned(),
                in.getList(SegmentEntry::readFrom));
    }

    void writeTo(ByteSink out) {
        out.putUnsigned(number);
        out.putSigned(committedAt);
        out.putSigned(earliestChange);
        out.putByte(directed ? 1 : 0);
        out.putByte(scale.ordinal());
        out.putUnsigned(sources);
        out.putList(segments, SegmentEntry::writeTo);
    }
}
