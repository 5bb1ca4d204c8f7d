package dev.varve.queryjob;

import dev.varve.algorithms.Analysis;
import dev.varve.algorithms.Tuning;
import dev.varve.algorithms.batch.Partition;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Selection;
import dev.varve.schemas.Snapshots;
import dev.varve.state.GraphStore;
import dev.varve.state.GraphView;
import dev.varve.state.replay.Lanes;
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
        static Source of(Analysis analysis) {
            return new Source(
                    analysis.graph().location(), analysis.graph().commit(), analysis.snapshots(), analysis.selection());
        }

        GraphView open() {
            return GraphStore.named(store).atCommit(commit);
        }
    }

    /** For one batch. */
    static BatchPlan of(Analysis batch, Tuning tuning) {
        return new BatchPlan(
                Source.of(batch),
                batch.program(),
                Partition.split(batch.graph().numbered(), tuning.parallelism()),
                tuning.vector(),
                Lanes.MOST,
                "");
    }

    static BatchPlan of(Analysis analysis, Tuning tuning, int batchSize, String parking) {
        BatchPlan one = of(analysis, tuning);
        return new BatchPlan(
                one.source,
                one.program,
                one.bounds,
                one.vector,
                Math.min(batchSize, Lanes.MOST - one.program.lookBack()),
                parking);
    }

    int partitions() {
        return bounds.length - 1;
    }
}
