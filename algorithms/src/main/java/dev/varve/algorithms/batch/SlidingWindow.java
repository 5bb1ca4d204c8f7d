package dev.varve.algorithms.batch;

import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.EdgeInterval;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.ReplayListener;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.view.Windows;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The edges of one windowed snapshot, in the store's order, each with the time of its latest addition. Moving the window on
 * merges in the new activities and drops what has expired, in one pass over memory, whereas a load decodes the whole window.
 */
public final class SlidingWindow {
    /** Beyond as many changes as there are edges, and this many more, the window is loaded under the engine's memory plan. */
    private static final int FEW_CHANGES = 1 << 16;

    private final NumberedGraph graph;
    private final Snapshots snapshot;
    private final ArcLayout layout;
    /** The vertices that were added on their own, with the time of the latest such addition. */
    private final Int2LongOpenHashMap added = new Int2LongOpenHashMap();

    private int[] src;
    private int[] dst;
    private int[] label;
    private long[] addedAt;
    /** Empty if the layout has none. */
    private double[] weight;

    private int size;
    private boolean refusesWeight;

    private SlidingWindow(NumberedGraph graph, Snapshots snapshot, ArcLayout layout, int capacity) {
        this.graph = graph;
        this.snapshot = snapshot;
        this.layout = layout;
        src = new int[capacity];
        dst = new int[capacity];
        label = new int[capacity];
        addedAt = new long[capacity];
        weight = new double[layout.hasWeights() ? capacity : 0];
    }

    /** A weight that an edge had before the window began would be unknown here. Periods share nothing. */
    public static boolean supports(ArcLayout layout, Snapshots snapshots, NumberedGraph graph) {
        return layout.grouping() != ArcLayout.Grouping.BOTH_WAYS
                && !layout.isHistory()
                && snapshots.isWindowed()
                && snapshots.periods().isEmpty()
                && snapshots.view().isPlain()
                && !(layout.hasWeights()
                        && (graph.segments().mayInheritWeights()
                                || graph.history(snapshots).history().segments().mayInheritWeights()));
    }

    /**
     * Reads a window from the store. Empty if it has far more edges than expected, or a weight that the layout refuses.
     *
     * @param expected a number of edges that is known to fit in memory
     */
    public static Optional<SlidingWindow> read(
            NumberedGraph graph, Snapshots snapshot, ArcLayout layout, int expected) {
        SlidingWindow window = new SlidingWindow(graph, snapshot, layout, expected + FEW_CHANGES);
        long limit = 2L * expected + FEW_CHANGES;
        Region range = Region.ALL.between(snapshot.windowStart(0) + 1, snapshot.last());
        graph.history(snapshot).replay(range, Windows.at(snapshot), new ReplayListener() {
            @Override
            public void edge(EdgeInterval edge) {
                if (edge.isIn(snapshot, 0) && window.size <= limit) {
                    window.add(edge.src, edge.dst, edge.label, edge.addedAt, edge.weight);
                }
            }

            @Override
            public void exists(int vertex, ActivityCursor addition, @Nullable OrderKey removal) {
                if (addition.dst() < 0 && (removal == null || removal.time() > snapshot.last())) {
                    window.added.put(vertex, addition.time());
                }
            }
        });
        return window.size > limit || window.refusesWeight ? Optional.empty() : Optional.of(window);
    }

    public NumberedGraph graph() {
        return graph;
    }

    /**
     * The window of a later snapshot, or empty if that must be loaded: after a vertex's removal, many changes, or new labels.
     *
     * @param later has the same activities as this window's graph up to its snapshot
     * @param renumbered for each vertex of this window's graph, its number in the later one
     */
    public Optional<SlidingWindow> forward(NumberedGraph later, int[] renumbered, Snapshots next) {
        long start = next.windowStart(0);
        if (start < snapshot.windowStart(0)
                || later.segments().labels().size() != graph.segments().labels().size()) {
            return Optional.empty();
        }
        SlidingWindow moved = new SlidingWindow(later, next, layout, size + size / 16 + 1024);
        added.int2LongEntrySet()
                .fastForEach(each -> moved.added.put(renumbered[each.getIntKey()], each.getLongValue()));
        IntPredicate labels = later.labelsOf(next.view());
        long left = (long) FEW_CHANGES + size;
        int copied = 0;
        for (ActivityCursor change = later.segments().read(Region.ALL.between(snapshot.last() + 1, next.last()));
                change.next(); ) {
            if (change.op() == Op.REMOVE_VERTEX || --left < 0) {
                return Optional.empty();
            } else if (change.op() == Op.ADD_VERTEX) {
                moved.added.put(change.src(), change.time());
            } else if (change.dst() >= 0 && labels.test(change.label())) {
                copied = copyUpTo(change.src(), change.dst(), change.label(), copied, renumbered, moved);
                moved.apply(change);
            }
        }
        copyUpTo(Integer.MAX_VALUE, 0, 0, copied, renumbered, moved);
        moved.added.values().removeIf((long time) -> time <= start);
        return moved.refusesWeight ? Optional.empty() : Optional.of(moved);
    }

    /** Arranges the edges as arcs. */
    public Batch batch() {
        boolean byTarget = layout.grouping() == ArcLayout.Grouping.BY_TARGET;
        int[] owners = byTarget ? dst : src;
        int[] others = byTarget ? src : dst;
        long[] seen = new long[graph.vertexCount()];
        int[] counts = new int[seen.length];
        added.keySet().forEach((int vertex) -> seen[vertex] = 1);
        boolean mirrors = layout.mirrors(graph);
        boolean anyWeight = false;
        for (int i = 0; i < size; i++) {
            if (isArc(i)) {
                seen[src[i]] = 1;
                seen[dst[i]] = 1;
                counts[owners[i]]++;
                counts[others[i]] += mirrors && src[i] != dst[i] ? 1 : 0;
                anyWeight |= weight.length > 0 && weight[i] != 1;
            }
        }
        RowAssignment rows = RowAssignment.byArcs(Partition.whole(graph), seen, counts, false);
        int[] starts = new int[rows.vertices().length + 1];
        for (int row = 0; row < rows.vertices().length; row++) {
            starts[row + 1] = starts[row] + counts[rows.vertices()[row]];
            counts[rows.vertices()[row]] = starts[row];
        }
        int total = starts[starts.length - 1];
        Arcs arcs = new Arcs(starts, new int[total], new long[total], anyWeight ? new double[total] : null);
        Arrays.fill(arcs.lanes(), 1);
        for (int i = 0; i < size; i++) {
            if (isArc(i)) {
                place(i, counts[owners[i]]++, rows.rowOf()[others[i]], arcs);
                if (mirrors && src[i] != dst[i]) {
                    place(i, counts[others[i]]++, rows.rowOf()[owners[i]], arcs);
                }
            }
        }
        return rows.batch(graph, snapshot, Partition.whole(graph), arcs, arcs);
    }

    /** Without weights, the edges of one pair are one arc. */
    private boolean isArc(int edge) {
        return weight.length > 0 || edge == 0 || src[edge] != src[edge - 1] || dst[edge] != dst[edge - 1];
    }

    private void place(int edge, int arc, int end, Arcs arcs) {
        arcs.ends()[arc] = end;
        double[] weights = arcs.weights();
        if (weights != null) {
            weights[arc] = weight[edge];
        }
    }

    /** Copies the edges that stay in the moved window, from an index up to and including one edge. Returns the next index. */
    private int copyUpTo(int lastSrc, int lastDst, int lastLabel, int from, int[] renumbered, SlidingWindow moved) {
        long start = moved.snapshot.windowStart(0);
        int i = from;
        for (; i < size; i++) {
            int source = renumbered[src[i]];
            int target = renumbered[dst[i]];
            if (source > lastSrc
                    || (source == lastSrc && (target > lastDst || (target == lastDst && label[i] > lastLabel)))) {
                break;
            } else if (addedAt[i] > start) {
                moved.add(source, target, label[i], addedAt[i], weight.length == 0 ? 1 : weight[i]);
            }
        }
        return i;
    }

    /** The activity's edge, if it is in the window, is the last one so far. */
    private void apply(ActivityCursor change) {
        int last = size - 1;
        boolean held =
                last >= 0 && src[last] == change.src() && dst[last] == change.dst() && label[last] == change.label();
        double now = !Double.isNaN(change.weight()) ? change.weight() : held && weight.length > 0 ? weight[last] : 1;
        size -= held ? 1 : 0;
        if (change.op() == Op.ADD_EDGE && change.time() > snapshot.windowStart(0)) {
            add(change.src(), change.dst(), change.label(), change.time(), now);
        } else if (change.op() == Op.UPDATE_EDGE && held) {
            add(change.src(), change.dst(), change.label(), addedAt[last], now);
        }
    }

    private void add(int source, int target, int type, long time, double value) {
        if (size == src.length) {
            int capacity = size + size / 2;
            src = Arrays.copyOf(src, capacity);
            dst = Arrays.copyOf(dst, capacity);
            label = Arrays.copyOf(label, capacity);
            addedAt = Arrays.copyOf(addedAt, capacity);
            weight = Arrays.copyOf(weight, weight.length == 0 ? 0 : capacity);
        }
        src[size] = source;
        dst[size] = target;
        label[size] = type;
        addedAt[size] = time;
        if (weight.length > 0) {
            weight[size] = value;
            refusesWeight |= !EdgeReader.isSafe(value);
        }
        size++;
    }
}
