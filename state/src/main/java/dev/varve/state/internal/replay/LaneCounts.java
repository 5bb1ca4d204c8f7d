package dev.varve.state.internal.replay;

import java.util.Arrays;

/**
 * Counts, for each lane, the masks that hold it. A mask costs two additions per run of lanes rather than one per lane,
 * because each lane stores only its difference from the previous lane. The static methods serve callers that keep such
 * differences in arrays of their own.
 */
public final class LaneCounts {
    private final long[] differences = new long[Lanes.MAX_LANES];

    public void add(long mask) {
        for (long left = borders(mask, Lanes.MAX_LANES); left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            differences[lane] += difference(mask, lane);
        }
    }

    public long count(int lane) {
        return Arrays.stream(differences, 0, lane + 1).sum();
    }

    /** Counts a mask in the differences at {@code [at, at + lanes)}. */
    public static void add(int[] differences, int at, int lanes, long mask) {
        for (long left = borders(mask, lanes); left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            differences[at + lane] += difference(mask, lane);
        }
    }

    /** The lanes, among the first {@code lanes}, in which a mask differs from the previous lane. */
    public static long borders(long mask, int lanes) {
        return (mask ^ (mask << 1)) & Lanes.all(lanes);
    }

    /** For one of a mask's {@link #borders}: 1 if a run starts there, or -1 if a run has just ended. */
    public static int difference(long mask, int lane) {
        return 2 * (int) (mask >>> lane & 1) - 1;
    }
}
