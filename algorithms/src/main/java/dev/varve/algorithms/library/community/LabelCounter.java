package dev.varve.algorithms.library.community;

import dev.varve.state.internal.replay.Lanes;
import java.util.Arrays;

/** Finds the most frequent label in each of a run of lanes; ties go to the smallest. Not thread-safe. */
final class LabelCounter {
    /** A hub's lanes are counted a few at a time, so that its votes take at most about this many ints. */
    private static final int MAX_VOTES = 1 << 22;

    // The range of each lane's votes.
    private final int[] starts = new int[Lanes.MAX_LANES];
    private final int[] ends = new int[Lanes.MAX_LANES];
    private int[] votes = {};
    /** A hash table of labels, each followed by its count. Each lane clears and uses only the part that it needs. */
    private int[] slots = {};

    /** Makes room for {@code maxCount} votes per lane from {@code firstLane} on, and returns how many lanes fit. */
    int open(int maxCount, int firstLane, int lanes) {
        int count = Math.min(lanes - firstLane, Math.max(1, MAX_VOTES / maxCount));
        // An odd stride keeps the lanes in different cache sets.
        int stride = maxCount | 1;
        votes = votes.length < count * stride ? new int[count * stride] : votes;
        for (int i = 0; i < count; i++) {
            starts[firstLane + i] = i * stride;
            ends[firstLane + i] = i * stride;
        }
        return count;
    }

    void cast(int lane, int label) {
        votes[ends[lane]++] = label;
    }

    /** The lane must have at least one vote. */
    int winner(int lane) {
        int leader = majority(starts[lane], ends[lane]);
        return leader >= 0 ? leader : mostFrequent(starts[lane], ends[lane]);
    }

    /** The middle vote's label if it has a majority, which is usual after a few rounds; otherwise -1. */
    private int majority(int from, int to) {
        int label = votes[(from + to) >>> 1];
        int others = 0;
        for (int i = from; i < to; i++) {
            others += ((votes[i] ^ label) | -(votes[i] ^ label)) >>> 31;
        }
        return others < to - from - others ? label : -1;
    }

    private int mostFrequent(int from, int to) {
        int capacity = 4 * Integer.highestOneBit(to - from);
        int shift = Integer.numberOfLeadingZeros(capacity) + 1;
        slots = slots.length < 2 * capacity ? new int[2 * capacity] : slots;
        Arrays.fill(slots, 0, 2 * capacity, 0);
        long best = 0;
        for (int i = from; i < to; i++) {
            int label = votes[i];
            int slot = (label * 0x9e3779b9) >>> shift;
            while (slots[2 * slot + 1] != 0 && slots[2 * slot] != label) {
                slot = (slot + 1) & (capacity - 1);
            }
            slots[2 * slot] = label;
            best = Math.max(best, (long) ++slots[2 * slot + 1] << Integer.SIZE | (Integer.MAX_VALUE - label));
        }
        return Integer.MAX_VALUE - (int) best;
    }
}
