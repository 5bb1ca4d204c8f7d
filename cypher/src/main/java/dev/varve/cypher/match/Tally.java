package dev.varve.cypher.match;

import dev.varve.cypher.runtime.LaneTotals;
import java.util.Arrays;

/** For each lane, how many matches have been found of the part of a pattern that is only counted. */
final class Tally {
    private final LaneTotals runs;
    private final long[] counts;

    Tally(int lanes) {
        runs = new LaneTotals(lanes);
        counts = new long[lanes];
    }

    void add(long lanes, long amount) {
        runs.add(lanes, amount);
    }

    /** Adds a row of counts, in some lanes. */
    void add(long lanes, long[] table, int offset) {
        for (long left = lanes; left != 0; ) {
            long carried = left + Long.lowestOneBit(left);
            for (int lane = Long.numberOfTrailingZeros(left), stop = Long.numberOfTrailingZeros(carried);
                    lane < stop;
                    lane++) {
                counts[lane] += table[offset + lane];
            }
            left &= carried;
        }
    }

    /** The counts, until the next {@link #clear}. */
    long[] totals() {
        runs.drainTo(counts);
        return counts;
    }

    void clear() {
        Arrays.fill(counts, 0);
    }
}
