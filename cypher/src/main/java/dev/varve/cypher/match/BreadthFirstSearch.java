package dev.varve.cypher.match;

import dev.varve.cypher.graph.Adjacency;
import dev.varve.cypher.graph.Relationship;
import dev.varve.cypher.runtime.Holding;
import dev.varve.cypher.syntax.PathPattern.Arrow;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The shortest paths from one vertex, in all lanes at once. It goes only as far as it is asked to, and can go on later. */
final class BreadthFirstSearch {
    private static final int BYTES_PER_ARRIVAL = 112;

    private final Search search;
    private final Traversal traversal;
    private final boolean keepsTies;
    private final boolean reusable;
    private final Holding holding;
    private final Adjacency list;
    private Int2ObjectOpenHashMap<Visit> visits = new Int2ObjectOpenHashMap<>();
    private IntArrayList frontier = new IntArrayList();
    private int source = -1;
    private long lanes;
    private int depth;

    /** One way into a vertex on a shortest path. The source has one without a relationship. */
    record Arrival(int depth, long lanes, @Nullable Relationship via) {}

    private static final class Visit {
        final List<Arrival> arrivals = new ArrayList<>(1);
        /** The lanes in which it was reached at an earlier level, at the last level, and at the one that is being made. */
        long earlier;

        long last;
        long current;
    }

    /**
     * @param keepsTies whether all shortest paths are wanted
     * @param reusable whether the paths depend on nothing else that is bound
     */
    BreadthFirstSearch(Search search, Traversal traversal, boolean keepsTies, boolean reusable) {
        this.search = search;
        list = search.newList();
        this.traversal = traversal;
        this.keepsTies = keepsTies;
        this.reusable = reusable;
        holding = new Holding(search.frame.limits);
    }

    /** Starts from a vertex, unless the last search serves. A directed path of at least one step may return to it. */
    void start(int anchor, long wanted) {
        boolean same = reusable && anchor == source;
        if (same && (wanted & ~lanes) == 0) {
            return;
        }
        lanes = wanted | (same ? lanes : 0);
        source = anchor;
        depth = 0;
        holding.release();
        Visit first = new Visit();
        first.last = lanes;
        first.earlier = traversal.min() == 0 || traversal.link().arrow() == Arrow.EITHER ? lanes : 0;
        first.arrivals.add(new Arrival(0, lanes, null));
        visits = new Int2ObjectOpenHashMap<>();
        visits.put(source, first);
        frontier = IntArrayList.of(source);
    }

    /** Goes on until a vertex is reached in some lanes, and returns those in which it is. */
    long reach(int vertex, long wanted) {
        while ((wanted & ~reached(vertex)) != 0 && canGoOn()) {
            nextLevel();
        }
        return wanted & reached(vertex);
    }

    /** Goes on to the end, and returns the vertices in order. */
    int[] reachAll() {
        while (canGoOn()) {
            nextLevel();
        }
        int[] all = visits.keySet().toIntArray();
        Arrays.sort(all);
        return all;
    }

    /** Gives back its share of the run's memory. */
    void release() {
        holding.release();
    }

    /** In order of depth. */
    List<Arrival> arrivals(int vertex) {
        return visits.get(vertex).arrivals;
    }

    private long reached(int vertex) {
        Visit visit = visits.get(vertex);
        return visit == null
                        || (traversal.min() > 0
                                && vertex == source
                                && traversal.link().arrow() == Arrow.EITHER)
                ? 0
                : visit.earlier;
    }

    private boolean canGoOn() {
        return !frontier.isEmpty() && depth < traversal.max();
    }

    /** The frontier is sorted, so that the choice among ties does not depend on the other lanes. */
    private void nextLevel() {
        depth++;
        IntArrayList found = new IntArrayList();
        for (int i = 0; i < frontier.size(); i++) {
            long held = visits.get(frontier.getInt(i)).last;
            for (int side = traversal.link().firstSide();
                    side <= traversal.link().lastSide();
                    side++) {
                search.graph.find(frontier.getInt(i), side == 0, list);
                search.frame.tick(1 + list.size());
                for (int entry = list.from; entry < list.to; entry++) {
                    follow(entry, held, found);
                }
            }
        }
        found.unstableSort(null);
        found.forEach((int vertex) -> {
            Visit visit = visits.get(vertex);
            visit.earlier |= visit.current;
            visit.last = visit.current;
            visit.current = 0;
        });
        frontier = found;
    }

    private void follow(int entry, long held, IntArrayList found) {
        int vertex = list.tile.neighbor[entry];
        Visit visit = visits.get(vertex);
        long fresh = traversal.passing(
                search, list, entry, visit == null ? held : held & ~visit.earlier & ~(keepsTies ? 0 : visit.current));
        if (fresh == 0) {
            return;
        } else if (visit == null) {
            visit = new Visit();
            visits.put(vertex, visit);
            holding.add(BYTES_PER_ARRIVAL);
        }
        if (visit.current == 0) {
            found.add(vertex);
        }
        visit.current |= fresh;
        holding.add(BYTES_PER_ARRIVAL);
        visit.arrivals.add(new Arrival(depth, fresh, list.relationship(entry)));
    }
}
