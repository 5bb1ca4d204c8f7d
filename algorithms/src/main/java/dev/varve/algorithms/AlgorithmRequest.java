package dev.varve.algorithms;

import dev.varve.algorithms.batch.ArcLayout;
import dev.varve.algorithms.step.Computation;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Selection;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.store.StoreView;

/** What an engine is to compute: an algorithm on some snapshots of a graph, and which rows to return. */
public record AlgorithmRequest(StoreView graph, Computation computation, Snapshots snapshots, Selection selection) {
    /** The computation, for engines that run it as steps. */
    public Program program() {
        return (Program) computation;
    }

    /** The most new snapshots that a batch can have. An arc that holds a lifetime has no room for a mask of lanes. */
    public int maxBatchSize() {
        boolean needsMasks = program().layout().detail() == ArcLayout.Detail.LIFETIMES
                && snapshots.view().filtersState();
        return needsMasks ? 1 : Lanes.MAX_LANES - program().lookBack();
    }

    /** The same request for at most {@code maxCount} of its snapshots, starting at index {@code first}. */
    public AlgorithmRequest part(int first, int maxCount) {
        return new AlgorithmRequest(graph, computation, snapshots.batch(first, maxCount), selection);
    }
}
