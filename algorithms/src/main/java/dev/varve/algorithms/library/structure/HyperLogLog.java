package dev.varve.algorithms.library.structure;

import dev.varve.algorithms.kernel.LaneValues;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;

/**
 * A HyperLogLog counter (Flajolet, Fusy, Gandouet and Meunier 2007) for each lane of some rows. Registers are bytes,
 * eight to a word, and are merged a word at a time, as in HyperANF (Boldi, Rosa and Vigna 2011).
 */
final class HyperLogLog {
    private static final long HIGH_BITS = 0x8080808080808080L;
    private static final int MAX_RANK = 48;

    final long[] words;
    /** The number of words per counter. */
    final int size;

    private final int firstRow;
    private final int lanes;

    HyperLogLog(int from, int to, int lanes, int registers) {
        size = registers / Long.BYTES;
        words = new long[LaneValues.arrayLength((long) (to - from) * lanes * size)];
        firstRow = from;
        this.lanes = lanes;
    }

    static double standardError(int registers) {
        return 1.04 / Math.sqrt(registers);
    }

    int at(int row, int lane) {
        return ((row - firstRow) * lanes + lane) * size;
    }

    /** Resets a row's counters to hold one id. It hashes the id, since a vertex's number depends on other vertices. */
    void reset(int row, String id) {
        long hash = id.length();
        for (int i = 0; i < id.length(); i++) {
            hash = HashCommon.murmurHash3(hash * 0x10001 + id.charAt(i) + 0x9e3779b97f4a7c15L);
        }
        int register = (int) hash & (size * Long.BYTES - 1);
        long rank = Math.min(MAX_RANK, Long.numberOfLeadingZeros(hash) + 1);
        Arrays.fill(words, at(row, 0), at(row + 1, 0), 0);
        for (int lane = 0; lane < lanes; lane++) {
            words[at(row, lane) + register / Long.BYTES] = rank << (Byte.SIZE * (register % Long.BYTES));
        }
    }

    /** Merges another row's counters into this row's, in lanes {@code [fromLane, toLane)}. */
    void merge(int row, HyperLogLog others, int otherRow, int fromLane, int toLane) {
        int at = at(row, fromLane);
        int from = others.at(otherRow, fromLane);
        for (int i = 0; i < (toLane - fromLane) * size; i++) {
            long own = words[at + i];
            long difference = (others.words[from + i] | HIGH_BITS) - own;
            long higher = difference & HIGH_BITS;
            words[at + i] = own + (difference & (higher - (higher >>> 7)));
        }
    }

    /** Copies one counter from {@code others}, and returns whether it differed. */
    boolean copy(int row, int lane, HyperLogLog others) {
        int at = at(row, lane);
        int from = others.at(row, lane);
        boolean differs = !Arrays.equals(words, at, at + size, others.words, from, from + size);
        System.arraycopy(others.words, from, words, at, size);
        return differs;
    }

    /** Estimates a counter's cardinality, with linear counting for small sets. */
    double estimate(int row, int lane) {
        double registers = (double) size * Long.BYTES;
        long sum = 0;
        int empty = 0;
        for (int at = at(row, lane); at < at(row, lane + 1); at++) {
            for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
                int rank = (int) (words[at] >>> shift) & 0xff;
                sum += 1L << (MAX_RANK - rank);
                empty += (rank - 1) >>> 31;
            }
        }
        double raw =
                0.7213 / (1 + 1.079 / registers) * registers * registers * (double) (1L << MAX_RANK) / (double) sum;
        return raw <= 2.5 * registers && empty > 0 ? registers * Math.log(registers / empty) : raw;
    }
}
