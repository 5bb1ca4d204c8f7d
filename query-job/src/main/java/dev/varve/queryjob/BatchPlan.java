package dev.varve.queryjob;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.EngineSettings;
import dev.varve.algorithms.batch.Partition;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Selection;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.io.Serializable;

/**
 * All that a task needs to do its part of some batches, one after another, wherever it runs.
 *
 * @param bounds see {@link Partition}
 * @param batchSize the new snapshots in each batch
 * @param parking a shared folder for the results of all batches but the last, which would otherwise fill the heap
 */
record BatchPlan(Source source, Program program, int[] bounds, boolean vector, int batchSize, String parking)
        implements Serializable {
    /** Which results of which graph. */
    record Source(String store, long commit, Snapshots snapshots, Selection selection) implements Serializable {
        static Source of(AlgorithmRequest analysis) {
            StoreView graph = analysis.graph();
            return new Source(graph.location(), graph.commit(), analysis.snapshots(), analysis.selection());
        }

        StoreView open() {
            return Store.named(store).atCommit(commit);
        }
    }

    /** For one batch. */
    static BatchPlan of(AlgorithmRequest batch, EngineSettings tuning) {
        return of(batch, tuning, Lanes.MAX_LANES, "");
    }

    static BatchPlan of(AlgorithmRequest analysis, EngineSettings tuning, int batchSize, String parking) {
        Program program = analysis.program();
        int[] bounds = Partition.split(analysis.graph().numbered(), tuning.parallelism());

        return new BatchPlan(Source.of(analysis), program, bounds, tuning.vector(), batchSize, parking);
    }

    int partitions() {
        return bounds.length - 1;
    }
}
