package dev.varve.algorithms.program;

/**
 * A program that sees several snapshots side by side, as lanes in order of time, and can therefore compare them. Bit
 * {@code i} of a mask stands for lane {@code i}.
 *
 * <p>A lane's result may depend only on that lane and on the earlier lanes that {@link Description#lookBack} declares.
 * It must also not change in rounds that only other lanes need.
 */
public non-sealed interface LaneProgram extends GraphProgram {
    /**
     * Called in each round for every vertex that exists in any lane.
     *
     * @return whether the vertex needs another round; if any vertex does, all get one
     */
    boolean compute(LaneVertex vertex);
}
