package dev.varve.state.internal.replay;

import java.util.Arrays;

/** Counts, for each lane, the masks that hold it, at a cost for each run of lanes and not for each lane. */
public final class LaneCounts {
    private final long[] rises = new long[Lanes.MAX_LANES];

    public void add(long lanes) {
        for (long borders = lanes ^ (lanes << 1); borders != 0; borders &= borders - 1) {
            int lane = Long.numberOfTrailingZeros(borders);
            rises[lane] += 2 * (lanes >>> lane & 1) - 1;
        }
    }

    public long count(int lane) {
        return Arrays.stream(rises, 0, lane + 1).sum();
    }
}
