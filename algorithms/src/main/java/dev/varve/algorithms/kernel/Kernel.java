package dev.varve.algorithms.kernel;

import dev.varve.algorithms.batch.Arcs;

/** The loops over lanes. Both implementations give the same answers, rounding aside. */
public interface Kernel {
    /** The vector kernel if it is wanted and this JVM can run it, else the scalar one. */
    static Kernel choose(boolean vector) {
        return vector ? VectorModule.KERNEL : new ScalarKernel();
    }

    /** {@code vector} or {@code scalar}. */
    String name();

    /** Zeros for rows {@code [from, to)}, laid out as this kernel likes them. */
    LaneValues.Doubles values(int from, int to, int lanes);

    /** As {@link #values}, in floats where that is faster. They can be summed only over arcs without weights. */
    default LaneValues roughValues(int from, int to, int lanes) {
        return values(from, to, lanes);
    }

    /**
     * For each row in {@code [from, to)} and each of the lanes, sums over the row's arcs in that lane the weight times
     * the finite value at the other end. Other lanes of {@code sums} are left with any value.
     */
    void sum(Arcs arcs, int from, int to, long lanes, LaneValues ends, LaneValues sums);

    /** Takes the sums of rows {@code [from, to)} to their new shares, in the round's lanes. */
    void settle(RankValues ranks, int from, int to, RankRound round);
}
