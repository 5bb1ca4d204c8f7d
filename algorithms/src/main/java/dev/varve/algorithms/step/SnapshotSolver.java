package dev.varve.algorithms.step;

import dev.varve.algorithms.batch.SnapshotGraph;

/** Runs an algorithm on one snapshot after another, on one thread. It may reuse its arrays. */
public interface SnapshotSolver {
    /** The step's rows are the snapshot's, in one lane. It must be valid only until the next call. */
    Step start(SnapshotGraph snapshot);

    /** Arranges whatever of a snapshot {@link #start} will need. This counts as loading. */
    default void prepare(SnapshotGraph snapshot) {}
}
