package dev.varve.algorithms.library.paths;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.step.IncrementalState;
import dev.varve.algorithms.step.PendingArcs;
import dev.varve.algorithms.step.Step;
import dev.varve.state.internal.replay.Spans;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * {@link ShortestPaths} from range to range. A search notes each arc that it would follow but that only part of the range holds,
 * and the search in that part goes on from there.
 */
final class IncrementalPaths implements IncrementalState, PendingArcs.Handler {
    private final Arcs arcs;
    private final Dijkstra search;
    private final double[] distances;
    private final PendingArcs pending = new PendingArcs();

    /** The source until the first search, and then -1. */
    private int start;

    IncrementalPaths(Arcs arcs, int source) {
        this(arcs, new Dijkstra());
        search.use(arcs, distances.length);
        Arrays.fill(distances, Double.POSITIVE_INFINITY);
        start = source;
    }

    private IncrementalPaths(Arcs arcs, Dijkstra search) {
        this.arcs = arcs;
        this.search = search;
        distances = new double[arcs.starts().length - 1];
    }

    @Override
    public void narrow(int from, int to) {
        search.start(distances);
        if (start >= 0) {
            search.offer(start, 0);
            start = -1;
        }
        pending.narrow(from, to, this);
        search.finish((source, arc) -> {
            int span = (int) arcs.lanes()[arc];
            boolean common = Spans.covers(span, from, to);
            if (!common && Spans.overlaps(span, from, to)) {
                pending.add(source, arc, span);
            }
            return common;
        });
    }

    @Override
    public boolean matters(int source, int arc) {
        return along(source, arc) < distances[arcs.ends()[arc]];
    }

    @Override
    public void apply(int[] sources, int[] indexes, int count) {
        for (int i = 0; i < count; i++) {
            search.offer(arcs.ends()[indexes[i]], along(sources[i], indexes[i]));
        }
    }

    private double along(int source, int arc) {
        return distances[source] + arcs.weight(arc);
    }

    @Override
    public IncrementalState copy(@Nullable IncrementalState spare) {
        IncrementalPaths copy = spare instanceof IncrementalPaths own ? own : new IncrementalPaths(arcs, search);
        System.arraycopy(distances, 0, copy.distances, 0, distances.length);
        copy.pending.copyFrom(pending);
        copy.start = start;
        return copy;
    }

    @Override
    public Step.Values values() {
        return (vertex, lane) -> DistanceTable.orNaN(distances[vertex]);
    }
}
