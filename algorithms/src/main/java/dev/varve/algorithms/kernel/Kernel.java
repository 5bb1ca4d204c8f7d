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
    LaneValues values(int from, int to, int lanes);

    /**
     * For each row in {@code [from, to)} and each of the lanes, sums over the row's arcs in that lane the weight times
     * the finite value at the other end. Other lanes of {@code sums} are left with any value.
     */
    void sum(Arcs arcs, int from, int to, long lanes, LaneValues ends, LaneValues sums);

    /**
     * Narrows down the lanes in which an arc leads to a row by a shorter way than is known.
     *
     * @return part of {@code lanes}, with at least those in which it does
     */
    long shortcuts(LaneValues distances, int from, int to, double weight, long lanes);
}
