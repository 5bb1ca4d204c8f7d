package dev.varve.cypher.match;

import static java.util.Objects.requireNonNull;

import dev.varve.cypher.graph.Adjacency;
import dev.varve.cypher.graph.Relationship;
import dev.varve.cypher.match.BreadthFirstSearch.Arrival;
import dev.varve.cypher.syntax.PathPattern;
import java.util.List;
import java.util.stream.Stream;

/** Binds the shortest paths of a {@link Traversal} whose least length is 0 or 1. */
public final class ShortestPaths implements Step {
    private final Search search;
    private final Step next;
    private final Traversal traversal;
    private final Wanted wanted;
    private final BreadthFirstSearch tree;

    /** What is bound for each vertex that is reached. */
    public enum Wanted {
        ONLY_THE_END,
        ONE_PATH,
        ALL_PATHS
    }

    private ShortestPaths(Search search, Step next, Traversal traversal, Wanted wanted, boolean reusable) {
        this.search = search;
        this.next = next;
        this.traversal = traversal;
        this.wanted = wanted;
        tree = new BreadthFirstSearch(search, traversal, wanted == Wanted.ALL_PATHS, reusable);
    }

    /** @param reusable whether the paths depend on nothing that is bound but their start */
    public static Step.Plan plan(Traversal traversal, Wanted wanted, boolean reusable) {
        return (search, next) -> new ShortestPaths(search, next, traversal, wanted, reusable);
    }

    @Override
    public void run(long lanes) {
        int source = search.vertex[traversal.link().anchor()];
        tree.start(source, lanes);
        for (int vertex : traversal.targetBound()
                ? new int[] {search.vertex[traversal.target().index()]}
                : tree.reachAll()) {
            boolean returns = wanted == Wanted.ONLY_THE_END
                    && vertex == source
                    && traversal.min() > 0
                    && traversal.link().arrow() == PathPattern.Arrow.EITHER;
            long found = returns ? onCycle(source, lanes & search.wanted) : tree.reach(vertex, lanes & search.wanted);
            if (found != 0 && wanted == Wanted.ONLY_THE_END) {
                search.bind(traversal.target(), vertex);
                next.run(found);
            } else if (found != 0) {
                int[] depths = tree.arrivals(vertex).stream()
                        .mapToInt(Arrival::depth)
                        .filter(depth -> depth >= traversal.min())
                        .distinct()
                        .toArray();
                for (int depth : depths) {
                    walkBack(vertex, depth, found);
                }
            }
        }
    }

    /** Without arrows, a path returns to its start if the start can be reached from a neighbour without the relationship between them. */
    private long onCycle(int source, long lanes) {
        BreadthFirstSearch back =
                new BreadthFirstSearch(search, traversal.withLengths(0, traversal.max() - 1), false, false);
        Adjacency list = search.newList();
        long found = 0;
        for (int side = 0; side < 2 && traversal.max() > 0; side++) {
            search.graph.find(source, side == 0, list);
            for (int entry = list.from; entry < list.to; entry++) {
                long open = traversal.passing(search, list, entry, lanes & ~found);
                if (open != 0) {
                    search.push(list, entry);
                    back.start(list.tile.neighbor[entry], open);
                    found |= back.reach(source, open);
                    search.used--;
                }
            }
        }
        back.release();
        return found;
    }

    /** Follows the arrivals back to the source, with a stack of its own, since a path may have thousands of steps. */
    private void walkBack(int end, int length, long lanes) {
        Relationship[] steps = new Relationship[length];
        int[] vertex = new int[length + 1];
        int[] tried = new int[length + 1];
        long[] held = new long[length + 1];
        vertex[length] = end;
        held[length] = lanes;
        for (int depth = length; depth <= length; ) {
            search.frame.tick(1);
            List<Arrival> arrivals = tree.arrivals(vertex[depth]);
            if (depth == 0 || tried[depth] == arrivals.size()) {
                if (depth == 0) {
                    emit(end, steps, held[0] & search.wanted);
                }
                depth++;
                continue;
            }
            Arrival arrival = arrivals.get(tried[depth]++);
            long both = held[depth] & arrival.lanes() & search.wanted;
            if (arrival.depth() == depth && both != 0) {
                depth--;
                steps[depth] = requireNonNull(arrival.via());
                vertex[depth] = steps[depth].otherEnd(vertex[depth + 1]);
                held[depth] = both;
                tried[depth] = 0;
            }
        }
    }

    private void emit(int end, Relationship[] steps, long lanes) {
        int base = search.used;
        Stream.of(steps).forEach(search::push);
        traversal.bind(search, end, base);
        if (lanes != 0) {
            next.run(lanes);
        }
        search.used = base;
    }
}
