package dev.varve.state.query;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.MemoryBudget;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.VertexReplay;
import dev.varve.state.internal.replay.VertexStates;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Compares two snapshots in one pass, holding one edge at a time. */
final class SnapshotDiff {
    private static final int BYTES_PER_STATE = 120;

    private final NumberedGraph graph;
    private final Snapshots both;
    private final MemoryBudget budget;
    private final int before;
    private final int after;
    /** The current edge's state in each snapshot. */
    private final @Nullable EdgeState[] edge = new EdgeState[2];

    private final int[] current = {-1, -1, -1};

    /** The vertices that have labels or properties in each snapshot. */
    private final List<Map<Integer, VertexReplay.Interval>> own = List.of(new HashMap<>(), new HashMap<>());

    SnapshotDiff(NumberedGraph graph, long before, long after, Snapshots both, MemoryBudget budget) {
        this.budget = budget;
        this.graph = graph;
        this.both = both;
        this.before = both.ceiling(before);
        this.after = both.ceiling(after);
    }

    void run(Consumer<Difference> receiver) {
        VertexStates states = new VertexStates(graph, both, null, true, interval -> {
            // Most intervals span both times, and so are no difference.
            if (interval.isIn(both, before) != interval.isIn(both, after)) {
                if (!interval.isSameEdge(current[0], current[1], current[2])) {
                    compareEdge(receiver);
                }
                current[0] = interval.src;
                current[1] = interval.dst;
                current[2] = interval.label;
                interval.forEachSnapshot(both, i -> edge[i] = StateScan.of(graph, interval, both.time(i)));
            }
        });
        compareEdge(receiver);
        states.forEachWithState((state, i) -> {
            budget.take(BYTES_PER_STATE + MemoryBudget.bytesOf(state.properties()));
            own.get(i).put(state.vertex(), state);
        });
        for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
            if (states.exists(vertex, before) != states.exists(vertex, after)
                    || differ(own.get(before).get(vertex), own.get(after).get(vertex))) {
                receiver.accept(new Difference.OfVertex(state(states, vertex, before), state(states, vertex, after)));
            }
        }
    }

    private static boolean differ(VertexReplay.@Nullable Interval old, VertexReplay.@Nullable Interval now) {
        if (old == null || now == null) {
            return old != null || now != null;
        }
        return !old.labels().equals(now.labels()) || !old.properties().equals(now.properties());
    }

    private Optional<VertexState> state(VertexStates states, int vertex, int snapshot) {
        return states.exists(vertex, snapshot)
                ? Optional.of(StateScan.of(graph, vertex, own.get(snapshot).get(vertex), both.time(snapshot)))
                : Optional.empty();
    }

    private void compareEdge(Consumer<Difference> receiver) {
        EdgeState old = edge[before];
        EdgeState now = edge[after];
        boolean same = old != null
                && now != null
                && old.weight() == now.weight()
                && old.properties().equals(now.properties());
        if (!same && (old != null || now != null)) {
            receiver.accept(new Difference.OfEdge(Optional.ofNullable(old), Optional.ofNullable(now)));
        }
        Arrays.fill(edge, null);
    }
}
