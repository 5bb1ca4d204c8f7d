package dev.varve.algorithms;

import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Selection;
import dev.varve.schemas.Snapshots;
import dev.varve.state.GraphView;

/** A question for an engine. */
public record Analysis(GraphView graph, Program program, Snapshots snapshots, Selection selection) {
    /** The same about at most so many of the snapshots, from an index on. */
    Analysis part(int first, int most) {
        return new Analysis(graph, program, snapshots.batch(first, most), selection);
    }
}
