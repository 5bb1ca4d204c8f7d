package dev.varve.state.internal.replay;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Masks of the lanes of a batch. Snapshot {@code i} is lane {@code i}, which is bit {@code i} of a mask. */
public final class Lanes {
    /** The maximum number of snapshots in a batch. */
    public static final int MAX_LANES = Long.SIZE;

    private Lanes() {}

    /** The mask of the first {@code count} lanes. */
    public static long all(int count) {
        return count == 0 ? 0 : -1L >>> (MAX_LANES - count);
    }

    /** The mask of lanes {@code [from, to)}. */
    public static long range(int from, int to) {
        return all(to) & ~all(from);
    }

    /** The mask of those of the first {@code count} lanes that pass a test. */
    public static long matching(int count, IntPredicate test) {
        return IntStream.range(0, count)
                .filter(test)
                .mapToLong(lane -> 1L << lane)
                .sum();
    }
}
