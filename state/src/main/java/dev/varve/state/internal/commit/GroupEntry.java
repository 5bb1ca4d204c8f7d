package dev.varve.state.internal.commit;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.segment.SegmentSummary;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A snapshot group as a manifest lists it: the activities after {@code start}, up to the next group's.
 *
 * @param start {@link #BEGINNING} for the first group
 * @param base the graph as of {@code start}, as one addition for each vertex and edge; none if it is empty
 * @param byVertex the activities by vertex and then time
 * @param byTime the same activities by time slice and then vertex; at least one layout is present
 */
public record GroupEntry(
        long start, Optional<SegmentEntry> base, Optional<SegmentEntry> byVertex, Optional<SegmentEntry> byTime) {
    public static final long BEGINNING = Long.MIN_VALUE;

    public List<SegmentEntry> layouts() {
        return Stream.concat(byVertex.stream(), byTime.stream()).toList();
    }

    public Stream<SegmentEntry> files() {
        return Stream.concat(base.stream(), layouts().stream());
    }

    public SegmentSummary summary() {
        return layouts().get(0).summary();
    }

    static GroupEntry readFrom(ByteSource in) {
        return new GroupEntry(in.getSigned(), optional(in), optional(in), optional(in));
    }

    void writeTo(ByteSink out) {
        out.putSigned(start);
        Stream.of(base, byVertex, byTime)
                .forEach(file -> out.putList(file.stream().toList(), SegmentEntry::writeTo));
    }

    private static Optional<SegmentEntry> optional(ByteSource in) {
        return in.getList(SegmentEntry::readFrom).stream().findFirst();
    }
}
