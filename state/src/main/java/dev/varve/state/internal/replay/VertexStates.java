package dev.varve.state.internal.replay;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.view.Windows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Which vertices exist in each snapshot, and their labels and properties, from one pass over their rows and columns. */
public final class VertexStates {
    private final Snapshots snapshots;
    private final Region own;
    private final int @Nullable [] vertices;
    private final VertexReplay replay;
    private final @Nullable VertexFilter filter;

    /** A bit for each vertex and snapshot. */
    private final long[] present;

    /**
     * @param wanted null for all
     * @param edges also receives each interval of these vertices' edges once, with their properties if asked
     */
    public VertexStates(
            NumberedGraph graph,
            Snapshots snapshots,
            @Nullable BitSet wanted,
            boolean edgeProperties,
            ReplayListener edges) {
        this.snapshots = snapshots;
        NarrowedHistory history = graph.history(snapshots);
        Windows windows = Windows.at(snapshots);
        filter = history.vertexFilter(windows);
        vertices = wanted == null ? null : wanted.stream().toArray();
        long count = vertices == null ? graph.vertexCount() : vertices.length;
        present = new long[Math.toIntExact(count * snapshots.size() / Long.SIZE + 1)];
        Region past = Region.ALL.upTo(snapshots.last());
        own = wanted == null ? past : past.sources(wanted);
        replay = new VertexReplay(history.history(), own);

        history.replay(edgeProperties ? own.andProperties() : own, windows, new PresenceListener(edges));
        if (wanted != null) {
            Region column = past.targets(wanted);
            history.replay(edgeProperties ? column.andProperties() : column, windows, new PresenceListener(edge -> {
                if (!wanted.get(edge.src)) {
                    edges.edge(edge);
                }
            }));
        }
    }

    public boolean exists(int vertex, int snapshot) {
        long bit = firstBit(vertex) + snapshot;
        return (present[(int) (bit >>> 6)] >>> bit & 1) != 0
                && (filter == null || filter.of(vertex).contains(snapshots.time(snapshot)));
    }

    /** The wanted vertices' own states at all times. */
    public VertexReplay replay() {
        return replay;
    }

    /** Gives each snapshot in which a wanted vertex exists and has labels or properties. */
    public void forEachWithState(ObjIntConsumer<VertexReplay.Interval> visitor) {
        replay.forEachInterval(own.srcFrom(), own.srcTo(), interval -> {
            int stop = interval.isBlank() ? 0 : snapshots.ceiling(interval.until());
            for (int i = snapshots.ceiling(interval.from()); i < stop; i++) {
                if (exists(interval.vertex(), i)) {
                    visitor.accept(interval, i);
                }
            }
        });
    }

    /** Negative for a vertex that is not wanted. */
    private long firstBit(int vertex) {
        return (long) (vertices == null ? vertex : Arrays.binarySearch(vertices, vertex)) * snapshots.size();
    }

    private void mark(int vertex, long from, long until, long addedAt) {
        long first = firstBit(vertex);
        if (first < 0) {
            return;
        }
        int start = snapshots.ceiling(from);
        int stop = snapshots.ceiling(until);
        if (!snapshots.isWindowed()) {
            for (long bit = first + start; bit < first + stop; bit = (bit | 63) + 1) {
                present[(int) (bit >>> 6)] |= Lanes.all((int) Math.min(Long.SIZE, first + stop - bit)) << bit;
            }
            return;
        }
        for (int i = start; i < stop && snapshots.earliestWindowStart(i) < addedAt; i++) {
            if (EdgeInterval.isInWindow(addedAt, snapshots, i)) {
                present[(int) ((first + i) >>> 6)] |= 1L << (first + i);
            }
        }
    }

    private final class PresenceListener implements ReplayListener {
        private final ReplayListener edges;
        private final boolean windowed = snapshots.isWindowed();

        PresenceListener(ReplayListener edges) {
            this.edges = edges;
        }

        @Override
        public void edge(EdgeInterval edge) {
            leftOut(edge);
            edges.edge(edge);
        }

        @Override
        public void leftOut(EdgeInterval edge) {
            if (windowed) {
                mark(edge.src, edge.from, edge.until, edge.addedAt);
                mark(edge.dst, edge.from, edge.until, edge.addedAt);
            }
        }

        @Override
        public void exists(int vertex, ActivityCursor addition, @Nullable OrderKey removal) {
            replay.noteAddition(vertex, addition, removal);
            if (addition.dst() < 0 || !windowed) {
                mark(vertex, addition.time(), removal == null ? EdgeInterval.OPEN : removal.time(), addition.time());
            }
        }
    }
}
