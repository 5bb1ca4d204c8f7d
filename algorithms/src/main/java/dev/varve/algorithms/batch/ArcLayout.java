package dev.varve.algorithms.batch;

import dev.varve.state.internal.replay.NumberedGraph;

/** How an algorithm wants its arcs. */
public record ArcLayout(Grouping grouping, Detail detail) {
    /** Under which end an arc is listed. */
    public enum Grouping {
        BY_SOURCE,
        BY_TARGET,
        /** Each edge once, under either end, even in an undirected graph. */
        EITHER_END,
        /** Each own vertex has all its out-arcs and all its in-arcs, both in order of the other end's vertex. */
        BOTH_WAYS
    }

    /** What makes an arc, and what it carries. */
    public enum Detail {
        /** One arc for each ordered pair. */
        NONE,
        /** One for each label and weight that a pair has. A negative weight is refused. */
        WEIGHTS,
        /** The same with any weights. */
        SIGNED_WEIGHTS,
        /**
         * One for each addition of an edge, in the lanes whose time and window cover it. Its weight is its {@link TimeEncoding
         * time}.
         */
        CONTACTS,
        /**
         * One for each stretch of an edge's life. Its weight is the {@link TimeEncoding time} of its start, and its lanes are
         * its end.
         */
        LIVES
    }

    public ArcLayout(Grouping grouping, boolean weighted) {
        this(grouping, weighted ? Detail.WEIGHTS : Detail.NONE);
    }

    /** Whether each of this graph's edges is listed under both of its ends. */
    public boolean mirrors(NumberedGraph graph) {
        return grouping == Grouping.BOTH_WAYS || (!graph.directed() && grouping != Grouping.EITHER_END);
    }

    /** If so, arcs may pass through vertices that no snapshot holds, and every vertex gets a row. */
    public boolean isHistory() {
        return detail == Detail.CONTACTS || detail == Detail.LIVES;
    }

    public int bytesForEachArc() {
        return Integer.BYTES + Long.BYTES + (detail == Detail.NONE ? 0 : Double.BYTES);
    }
}
