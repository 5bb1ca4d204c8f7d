package dev.varve.algorithms.batch;

import dev.varve.state.replay.NumberedGraph;

/**
 * How an algorithm wants its arcs.
 *
 * @param weighted if so, an arc comes once for each label and weight that it has; if not, once in all
 */
public record Layout(Grouping grouping, boolean weighted) {
    /** Under which end an arc is listed. */
    public enum Grouping {
        BY_SOURCE,
        BY_TARGET,
        /** Each edge once, under either end, even in an undirected graph. */
        EITHER_END
    }

    /** Whether each of this graph's edges gives an arc in either direction. */
    public boolean mirrors(NumberedGraph graph) {
        return !graph.directed() && grouping != Grouping.EITHER_END;
    }

    public int bytesForEachArc() {
        return Integer.BYTES + Long.BYTES + (weighted ? Double.BYTES : 0);
    }
}
