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
 * Everything that a task needs to compute its partition of consecutive batches, on any machine.
 *
 * @param bounds see {@link Partition}
 * @param batchSize the new snapshots in each batch
 * @param spillFolder a shared folder for the results of all batches but the last, which would otherwise fill the heap
 */
record BatchPlan(Source source, Program program, int[] bounds, boolean vector, int batchSize, String spillFolder)
        implements Serializable {
    /** The commit, the snapshots and the rows to compute. */
    record Source(String store, long commit, Snapshots snapshots, Selection selection) implements Serializable {
        static Source of(AlgorithmRequest request) {
            StoreView graph = request.graph();
            return new Source(graph.location(), graph.commit(), request.snapshots(), request.selection());
        }

        String jobName() {
            return "Varve: " + snapshots.size() + " snapshots of " + store;
        }

        StoreView open() {
            return Store.named(store).atCommit(commit);
        }
    }

    /** For one batch. */
    static BatchPlan of(AlgorithmRequest batch, EngineSettings settings) {
        return of(batch, settings, Lanes.MAX_LANES, "");
    }

    static BatchPlan of(AlgorithmRequest request, EngineSettings settings, int batchSize, String spillFolder) {
        Program program = request.program();
        int[] bounds = Partition.split(request.graph().numbered(), settings.parallelism());

        return new BatchPlan(Source.of(request), program, bounds, settings.vector(), batchSize, spillFolder);
    }

    int partitions() {
        return bounds.length - 1;
    }
}
