package dev.varve.state.internal.segment;

import java.util.Map;

/**
 * Hides the activities that came after some commit, so that a later commit's files read as that one.
 *
 * @param sources how many imports and topics the commit had
 * @param offsets by rank, for each topic that has been read further since: the next offset of each partition
 * @param firstTime the time of the commit's earliest activity, or 0 if it had none
 */
public record SourceLimit(long sources, Map<Long, Map<Integer, Long>> offsets, long firstTime) {
    public boolean hides(OrderKey key) {
        return key.position() >= endOf(key.source());
    }

    /** The first position of a source that is hidden. */
    long endOf(long source) {
        OrderKey key = new OrderKey(0, 0, source, 0);
        Map<Integer, Long> next = offsets.get(key.rank());
        return key.rank() >= sources ? 0 : next == null ? Long.MAX_VALUE : next.getOrDefault(key.partition(), 0L);
    }
}
