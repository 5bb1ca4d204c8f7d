package dev.varve.algorithms;

import dev.varve.algorithms.step.Computation;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Selection;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.store.StoreView;

/** A question for an engine. */
public record AlgorithmRequest(StoreView graph, Computation computation, Snapshots snapshots, Selection selection) {
    /** For the engines that run steps. */
    public Program program() {
        return (Program) computation;
    }

    /** The same about at most so many of the snapshots, from an index on. */
    public AlgorithmRequest part(int first, int most) {
        return new AlgorithmRequest(graph, computation, snapshots.batch(first, most), selection);
    }
}
