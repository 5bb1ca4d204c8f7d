package dev.varve.state.internal.segment;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of the history to read: the activities with the given sources and targets, in a range of time.
 *
 * @param onlySources narrows {@code [srcFrom, srcTo)} further, or is null
 * @param onlyTargets null for all
 * @param withProperties whether to decode all properties
 * @param columns distinct properties to decode as columns
 */
public record Region(
        int srcFrom,
        int srcTo,
        @Nullable BitSet onlySources,
        @Nullable BitSet onlyTargets,
        boolean withVertexOperations,
        long since,
        long until,
        boolean withProperties,
        List<String> columns) {
    /** Every activity, without its properties. */
    public static final Region ALL =
            new Region(0, Integer.MAX_VALUE, null, null, true, Long.MIN_VALUE, Long.MAX_VALUE, false, List.of());

    public static BitSet setOf(int... vertices) {
        BitSet set = new BitSet();
        Arrays.stream(vertices).forEach(set::set);
        return set;
    }

    public Region sources(int from, int to) {
        return new Region(
                from, to, onlySources, onlyTargets, withVertexOperations, since, until, withProperties, columns);
    }

    public Region sources(BitSet set) {
        int first = Math.max(0, set.nextSetBit(0));
        return new Region(
                first, set.length(), set, onlyTargets, withVertexOperations, since, until, withProperties, columns);
    }

    /** Only edges, and only to these targets. */
    public Region targets(BitSet set) {
        return new Region(srcFrom, srcTo, onlySources, set, false, since, until, withProperties, columns);
    }

    public Region targets(int from, int to) {
        BitSet set = new BitSet();
        set.set(from, to);
        return targets(set);
    }

    public Region withoutVertexOperations() {
        return new Region(srcFrom, srcTo, onlySources, onlyTargets, false, since, until, withProperties, columns);
    }

    public Region vertexOperations() {
        return new Region(srcFrom, srcTo, onlySources, new BitSet(), true, since, until, withProperties, columns);
    }

    /** Both times included. */
    public Region between(long first, long last) {
        return new Region(
                srcFrom, srcTo, onlySources, onlyTargets, withVertexOperations, first, last, withProperties, columns);
    }

    public Region upTo(long time) {
        return between(since, time);
    }

    public Region andProperties() {
        return new Region(srcFrom, srcTo, onlySources, onlyTargets, withVertexOperations, since, until, true, columns);
    }

    public Region withoutProperties() {
        return new Region(
                srcFrom, srcTo, onlySources, onlyTargets, withVertexOperations, since, until, false, List.of());
    }

    public Region withColumns(List<String> keys) {
        return new Region(
                srcFrom, srcTo, onlySources, onlyTargets, withVertexOperations, since, until, withProperties, keys);
    }

    /** Whether the sets of sources and targets allow an activity. The ranges are not tested. */
    boolean isInSets(int src, int dst) {
        return (onlySources == null || onlySources.get(src))
                && (dst < 0 || onlyTargets == null || onlyTargets.get(dst));
    }

    boolean overlaps(long first, long last) {
        return first <= until && last >= since;
    }
}
