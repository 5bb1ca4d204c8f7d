package dev.varve.algorithms.program;

/**
 * A program that sees several snapshots side by side, as lanes in order of time, and so can compare moments. Bit {@code
 * i} of a mask stands for lane {@code i}.
 *
 * <p>A lane's result may depend only on that lane and on as many before it as the description {@link
 * Description#lookBack looks back}. It must also not change in rounds that only other lanes ask for.
 */
public non-sealed interface LaneProgram extends GraphProgram {
    /**
     * Called in each round for every vertex that exists in any lane.
     *
     * @return whether it needs another round, which all vertices then get
     */
    boolean compute(LaneVertex vertex);
}
