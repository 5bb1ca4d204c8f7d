package dev.varve.queryjob;

import dev.varve.algorithms.Analysis;
import dev.varve.algorithms.Tuning;
import dev.varve.algorithms.batch.Partition;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Selection;
import dev.varve.schemas.Snapshots;
import java.io.Serializable;

/**
 * All that a task needs to do its part of a batch, wherever it runs.
 *
 * @param store the location of the store
 * @param bounds see {@link Partition}
 */
record BatchPlan(
        String store,
        long commit,
        Program program,
        Snapshots snapshots,
        Selection selection,
        int[] bounds,
        boolean vector)
        implements Serializable {
    static BatchPlan of(Analysis batch, Tuning tuning) {
        return new BatchPlan(
                batch.graph().location(),
                batch.graph().commit(),
                batch.program(),
                batch.snapshots(),
                batch.selection(),
                Partition.split(batch.graph().numbered(), tuning.parallelism()),
                tuning.vector());
    }

    int partitions() {
        return bounds.length - 1;
    }
}
