package dev.varve.algorithms.step;

import java.io.Serializable;

/**
 * Roughly what an algorithm's work costs, in nanoseconds of one thread. The planner only compares the sums.
 *
 * @param batchArc for each arc of a batch
 * @param batchArcLane for each arc of a batch and each of the batch's lanes, whether or not the arc is in it
 * @param batchValue for each row and lane of a batch
 * @param batchStart once, for compiling the vector kernel
 * @param snapshotArc for each arc of a snapshot that is computed alone
 * @param snapshotRow for each of its rows
 * @param change for each arc that comes or goes, in an incremental plan
 */
public record Costs(
        double batchArc,
        double batchArcLane,
        double batchValue,
        double batchStart,
        double snapshotArc,
        double snapshotRow,
        double change)
        implements Serializable {
    /** For an algorithm whose lanes share a few passes over the arcs. */
    public static final Costs USUAL = new Costs(20, 2, 20, 0, 35, 40, 0);

    /** For an algorithm that multiplies by the matrix of arcs. */
    public static Costs ofProducts(int rounds, double perArcAlone) {
        return new Costs(4.0 * rounds, 0.17 * rounds, rounds, 1.2e9, 8 + perArcAlone * rounds, 2.0 * rounds, 0);
    }
}
