package dev.varve.algorithms.library.community;

import dev.varve.state.internal.replay.Lanes;
import java.util.Arrays;

/** Finds the commonest label, and the smallest of equals, in each of a run of lanes. For one thread. */
final class LabelCounter {
    /** A hub's lanes are counted a few at a time, so that its ballots take no more than about this many ints. */
    private static final int MAX_BALLOTS = 1 << 22;

    /** For each lane, where its ballots start and end. */
    private final int[] starts = new int[Lanes.MAX_LANES];

    private final int[] ends = new int[Lanes.MAX_LANES];
    private int[] ballots = {};
    /**
     * A hash table of labels, each followed by its count. It is cleared for every lane, so only as much is used as
     * needed.
     */
    private int[] slots = {};

    /** Makes room for so many ballots in each lane from one on, and returns for how many lanes there is room. */
    int open(int most, int firstLane, int lanes) {
        int count = Math.min(lanes - firstLane, Math.max(1, MAX_BALLOTS / most));
        // An odd distance keeps the lanes off each other's cache sets.
        int distance = most | 1;
        ballots = ballots.length < count * distance ? new int[count * distance] : ballots;
        for (int i = 0; i < count; i++) {
            starts[firstLane + i] = i * distance;
            ends[firstLane + i] = i * distance;
        }
        return count;
    }

    void cast(int lane, int label) {
        ballots[ends[lane]++] = label;
    }

    /** The lane must have a ballot. */
    int winner(int lane) {
        int leader = majority(starts[lane], ends[lane]);
        return leader >= 0 ? leader : commonest(starts[lane], ends[lane]);
    }

    /** The middle ballot's label if most are like it, as they soon are; else -1. */
    private int majority(int from, int to) {
        int label = ballots[(from + to) >>> 1];
        int others = 0;
        for (int i = from; i < to; i++) {
            others += ((ballots[i] ^ label) | -(ballots[i] ^ label)) >>> 31;
        }
        return others < to - from - others ? label : -1;
    }

    private int commonest(int from, int to) {
        int capacity = 4 * Integer.highestOneBit(to - from);
        int shift = Integer.numberOfLeadingZeros(capacity) + 1;
        slots = slots.length < 2 * capacity ? new int[2 * capacity] : slots;
        Arrays.fill(slots, 0, 2 * capacity, 0);
        long best = 0;
        for (int i = from; i < to; i++) {
            int label = ballots[i];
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
