package dev.varve.cypher.match;

/**
 * Finds the shortest paths that pass tests of the whole path, by trying each length in turn. It comes before a {@link DepthFirstSearch}
 * and those tests, and {@link #accept} comes after them. The time may be exponential in the length.
 */
public final class IterativeDeepening {
    private IterativeDeepening() {}

    /** One length's search. */
    static final class Round {
        int length;
        /** The lanes that have any path of that length, wherever it ends. */
        long reached;
        /** The lanes in which one has passed. */
        long found;
        /** Those of them that need no other. */
        long settled;
    }

    /** @param traversal with its target bound */
    public static Step.Plan start(Traversal traversal, int relationship) {
        return (search, next) -> {
            BreadthFirstSearch any = new BreadthFirstSearch(
                    search, traversal.withLengths(Math.min(1, traversal.min()), traversal.max()), false, false);
            Round round = search.rounds[relationship];
            return lanes -> {
                any.start(search.vertex[traversal.link().anchor()], lanes);
                long open = any.reach(search.vertex[traversal.target().index()], lanes);
                for (round.length = traversal.min(); open != 0 && round.length <= traversal.max(); round.length++) {
                    round.reached = 0;
                    round.found = 0;
                    round.settled = 0;
                    next.run(open);
                    open &= round.reached & ~round.found & search.wanted;
                }
            };
        };
    }

    public static Step.Plan accept(int relationship, boolean allPaths) {
        return (search, next) -> lanes -> {
            Round round = search.rounds[relationship];
            long fresh = lanes & ~round.settled;
            round.found |= fresh;
            round.settled |= allPaths ? 0 : fresh;
            if (fresh != 0) {
                next.run(fresh);
            }
        };
    }
}
