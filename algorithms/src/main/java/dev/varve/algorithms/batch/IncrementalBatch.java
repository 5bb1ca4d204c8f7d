package dev.varve.algorithms.batch;

import static java.util.Objects.requireNonNull;

import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.Region;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Updates one snapshot's arcs to a later snapshot by applying the activities in between. This costs one copy of the
 * arcs in memory, whereas a load decodes the whole history. Rows keep their numbers; new vertices get rows at the end.
 */
public final class IncrementalBatch {
    // Once the changes exceed FEW_CHANGES plus one in this many arcs, a full load is no slower.
    private static final int MAX_CHANGES_ONE_IN = 16;
    private static final int FEW_CHANGES = 1 << 16;

    private final Batch old;
    private final NumberedGraph graph;
    private final ArcLayout layout;
    private final IntArrayList vertices;
    private final int[] rowOf;

    /** By row, and then by the row at the other end. */
    private final Int2ObjectMap<Int2ObjectMap<Change>> changes = new Int2ObjectOpenHashMap<>();

    /** An edge's weight after some activities, if it existed before them and if it did not. NaN means no edge. */
    private static final class Change {
        /** Whether an existing edge keeps its weight, in which case {@link #ifPresent} is ignored. */
        private boolean keeps = true;

        private double ifPresent = 1;
        private double ifAbsent = Double.NaN;

        void apply(Op op, double weight) {
            keeps &= op != Op.REMOVE_EDGE && Double.isNaN(weight);
            ifPresent = after(ifPresent, op, weight);
            ifAbsent = after(ifAbsent, op, weight);
        }

        private static double after(double before, Op op, double weight) {
            if (op == Op.REMOVE_EDGE || (op == Op.UPDATE_EDGE && Double.isNaN(before))) {
                return Double.NaN;
            }
            return !Double.isNaN(weight) ? weight : Double.isNaN(before) ? 1 : before;
        }
    }

    private IncrementalBatch(Batch old, NumberedGraph graph, int[] renumbered, ArcLayout layout) {
        this.old = old;
        this.graph = graph;
        this.layout = layout;
        vertices = IntArrayList.toList(Arrays.stream(old.vertices()).map(vertex -> renumbered[vertex]));
        rowOf = new int[graph.vertexCount()];
        Arrays.fill(rowOf, -1);
        for (int row = 0; row < vertices.size(); row++) {
            rowOf[vertices.getInt(row)] = row;
        }
    }

    /** Whether {@link #forward} supports this layout and these snapshots. */
    public static boolean supports(ArcLayout layout, Snapshots snapshots) {
        return layout.grouping() != ArcLayout.Grouping.BOTH_WAYS
                && !layout.isHistory()
                && !snapshots.isWindowed()
                && snapshots.view().isPlain();
    }

    /**
     * Returns the batch of a later snapshot, or empty if a full load is needed: after many changes, a vertex's removal
     * or a weight that the layout refuses, or if the outcome depends on which labels a pair has.
     *
     * @param old one snapshot of a whole graph, in a layout that is {@link #supports supported}
     * @param graph has the same activities as the old batch's graph up to that snapshot
     * @param renumbered for each vertex of the old graph, its number in {@code graph}
     */
    public static Optional<Batch> forward(
            Batch old, NumberedGraph graph, int[] renumbered, Snapshots next, ArcLayout layout, WorkerPool workers) {
        IncrementalBatch update = new IncrementalBatch(old, graph, renumbered, layout);
        return update.readChanges(next) ? Optional.of(update.build(next, workers)) : Optional.empty();
    }

    private boolean readChanges(Snapshots next) {
        IntPredicate labels = graph.labelsOf(next.view());
        IntStream edgeLabels =
                IntStream.range(0, graph.segments().labels().size()).filter(graph.segments()::isEdgeLabel);
        boolean oneLabel = edgeLabels.limit(2).count() <= 1 || next.labels().size() == 1;
        long left = (long) FEW_CHANGES + old.arcs().ends().length / MAX_CHANGES_ONE_IN;
        Region between = Region.ALL.between(old.snapshots().last() + 1, next.last());
        for (ActivityCursor cursor = graph.segments().read(between); cursor.next(); ) {
            if (cursor.op() == Op.REMOVE_VERTEX || --left < 0) {
                return false;
            } else if (cursor.op() == Op.ADD_VERTEX) {
                addRow(cursor.src());
            } else if (cursor.dst() >= 0 && labels.test(cursor.label())) {
                boolean refused = isWeighted() && !Double.isNaN(cursor.weight()) && !EdgeReader.isSafe(cursor.weight());
                if (refused || (!oneLabel && (isWeighted() || cursor.op() == Op.REMOVE_EDGE))) {
                    return false;
                }
                noteEdge(cursor);
            }
        }
        return true;
    }

    private void noteEdge(ActivityCursor cursor) {
        if (cursor.op() == Op.ADD_EDGE) {
            addRow(cursor.src());
            addRow(cursor.dst());
        }
        int src = rowOf[cursor.src()];
        int dst = rowOf[cursor.dst()];
        if (src < 0 || dst < 0) {
            // The cursor gives an edge's activities in order, so this edge has not been added yet.
            return;
        }
        boolean byTarget = layout.grouping() == ArcLayout.Grouping.BY_TARGET;
        note(byTarget ? dst : src, byTarget ? src : dst, cursor);
        if (layout.mirrors(graph) && src != dst) {
            note(byTarget ? src : dst, byTarget ? dst : src, cursor);
        }
    }

    private void note(int row, int end, ActivityCursor cursor) {
        changes.computeIfAbsent(row, same -> new Int2ObjectOpenHashMap<>(2))
                .computeIfAbsent(end, same -> new Change())
                .apply(cursor.op(), isWeighted() ? cursor.weight() : Double.NaN);
    }

    private void addRow(int vertex) {
        if (rowOf[vertex] < 0) {
            rowOf[vertex] = vertices.size();
            vertices.add(vertex);
        }
    }

    private Batch build(Snapshots next, WorkerPool workers) {
        int[] changed = changes.keySet().intStream().sorted().toArray();
        List<Row> rewritten = workers.map(changed.length, i -> rewrite(changed[i]));
        int[] starts = new int[vertices.size() + 1];
        for (int row = 0, i = 0; row < vertices.size(); row++) {
            boolean isChanged = i < changed.length && changed[i] == row;
            starts[row + 1] = Math.addExact(
                    starts[row], isChanged ? rewritten.get(i++).ends.size() : oldStart(row + 1) - oldStart(row));
        }
        int size = starts[vertices.size()];
        boolean anyWeight = old.arcs().weights() != null
                || rewritten.stream().anyMatch(row -> row.weights.doubleStream().anyMatch(weight -> weight != 1));
        Arcs arcs =
                new Arcs(starts, new int[size], ones(old.arcs().lanes(), size), anyWeight ? new double[size] : null);
        workers.forEach(changed.length + 1, i -> {
            copyRows(i == 0 ? 0 : changed[i - 1] + 1, i == changed.length ? vertices.size() : changed[i], arcs);
            if (i < changed.length) {
                rewritten.get(i).copyTo(arcs, starts[changed[i]]);
            }
        });
        int[] firstRows = {0, vertices.size()};
        return new RowAssignment(vertices.toIntArray(), rowOf, firstRows, ones(new long[0], vertices.size()))
                .batch(graph, next, Partition.whole(graph), arcs, arcs);
    }

    /** A row's arcs. The weights are left out where the layout has none. */
    private record Row(IntArrayList ends, DoubleArrayList weights) {
        void copyTo(Arcs arcs, int start) {
            ends.getElements(0, arcs.ends(), start, ends.size());
            double[] into = arcs.weights();
            if (into != null) {
                weights.getElements(0, into, start, weights.size());
            }
        }
    }

    private Row rewrite(int row) {
        Int2ObjectMap<Change> own = requireNonNull(changes.get(row));
        int capacity = oldStart(row + 1) - oldStart(row) + own.size();
        Row fresh = new Row(new IntArrayList(capacity), new DoubleArrayList(isWeighted() ? capacity : 0));
        // A one-word Bloom filter saves the map lookup for most of a hub's unchanged arcs.
        long filter = own.keySet().intStream().mapToLong(end -> 1L << end).reduce(0, (a, b) -> a | b);
        for (int arc = oldStart(row); arc < oldStart(row + 1); arc++) {
            int end = old.arcs().ends()[arc];
            Change change = (filter >>> end & 1) == 0 ? null : own.remove(end);
            add(fresh, end, change == null || change.keeps ? old.arcs().weight(arc) : change.ifPresent);
        }
        own.int2ObjectEntrySet().forEach(entry -> add(fresh, entry.getIntKey(), entry.getValue().ifAbsent));
        return fresh;
    }

    private void add(Row row, int end, double weight) {
        if (!Double.isNaN(weight)) {
            row.ends.add(end);
            if (isWeighted()) {
                row.weights.add(weight);
            }
        }
    }

    private void copyRows(int from, int to, Arcs arcs) {
        int count = oldStart(to) - oldStart(from);
        int start = arcs.starts()[from];
        System.arraycopy(old.arcs().ends(), oldStart(from), arcs.ends(), start, count);
        double[] weights = arcs.weights();
        double[] before = old.arcs().weights();
        if (weights != null && before != null) {
            System.arraycopy(before, oldStart(from), weights, start, count);
        } else if (weights != null) {
            Arrays.fill(weights, start, start + count, 1);
        }
    }

    private int oldStart(int row) {
        return old.arcs().starts()[Math.min(row, old.rows())];
    }

    private boolean isWeighted() {
        return layout.detail() != ArcLayout.Detail.NONE;
    }

    /** At least {@code count} masks of lane 0. Every arc has that mask, so successive snapshots share the array. */
    private static long[] ones(long[] known, int count) {
        if (known.length >= count) {
            return known;
        }
        long[] ones = new long[known.length == 0 ? count : (int) Math.min(Integer.MAX_VALUE - 8, count + count / 16L)];
        Arrays.fill(ones, 1);
        return ones;
    }
}
