package dev.varve.algorithms.batch;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One snapshot after another, for one thread. Its vertices have dense rows, in order of id, so that their values fit the caches.
 * Its edges are those at {@code [from, to)} of three arrays, in order of source. An undirected edge is there once.
 */
public final class SnapshotGraph {
    private static final int EDGES_AT_ONCE = 4096;

    public final int[] sources;
    public final int[] targets;

    /** Null if all weights are 1. */
    public final double @Nullable [] weights;

    public int from;
    public int to;

    private final SnapshotWave wave;
    private final NumberedGraph graph;
    private final int[] rowOf;

    /** A bit for each vertex that has a row. */
    private long[] numbered;

    /** For each word of those bits, how many the words before it have. */
    private final int[] rowsBefore;

    private long[] present;
    private int[] vertices = {};
    private long[] ones = {};
    private int[] starts = {};
    private Snapshots snapshot;
    private @Nullable Arcs adjacency;

    public SnapshotGraph(SnapshotWave wave) {
        this.wave = wave;
        graph = wave.loaded.graph;
        sources = wave.sources;
        targets = wave.targets;
        weights = wave.weights;
        snapshot = wave.loaded.snapshots;
        rowOf = new int[graph.vertexCount()];
        Arrays.fill(rowOf, -1);
        numbered = new long[graph.vertexCount() / Long.SIZE + 1];
        present = new long[numbered.length];
        rowsBefore = new int[numbered.length];
    }

    /** Becomes one of the wave's snapshots. It renumbers the edges in place, so each can be taken only once. */
    public void take(int index) {
        snapshot = wave.loaded.snapshots.batch(index, 1);
        from = wave.start(index);
        to = wave.start(index + 1);
        adjacency = null;
        Arrays.fill(present, 0);
        wave.loaded.presence.addTo(present, index);
        for (int edge = from; wave.loaded.lacksEnds && edge < to; edge += EDGES_AT_ONCE) {
            mark(edge, Math.min(to, edge + EDGES_AT_ONCE));
        }
        if (!Arrays.equals(present, numbered)) {
            assignRows();
        }
        if (rows() < rowOf.length) {
            for (int edge = from; edge < to; edge += EDGES_AT_ONCE) {
                renumber(edge, Math.min(to, edge + EDGES_AT_ONCE));
            }
        }
    }

    public int rows() {
        return vertices.length;
    }

    public int vertex(int row) {
        return vertices[row];
    }

    /** Negative if the snapshot lacks the vertex. */
    public int rowOf(int vertex) {
        return rowOf[vertex];
    }

    /** Whether each edge stands for an arc each way. */
    public boolean symmetric() {
        return !graph.directed();
    }

    /** Each row's out-arcs, without lanes. They may lie anywhere in their arrays. */
    public Arcs adjacency() {
        if (adjacency == null) {
            adjacency =
                    symmetric() ? sort(false, ArcSort.Sides.BOTH) : new Arcs(startsOfSources(), targets, ones, weights);
        }
        return adjacency;
    }

    /** The snapshot's rows as a batch of one lane, without arcs. */
    public Batch rowsAsBatch() {
        return batch(Arcs.NONE, Arcs.NONE);
    }

    /** The snapshot as a batch of one lane, in the layout that it was loaded for. */
    public Batch asBatch() {
        ArcLayout layout = wave.loaded.layout;
        List<Arcs> arcs = new ArrayList<>();
        for (ArcSort.Sides sides : ArcSort.Sides.of(layout, graph)) {
            arcs.add(sort(layout.grouping() == ArcLayout.Grouping.BY_TARGET, sides));
        }
        return batch(arcs.get(0), arcs.get(arcs.size() - 1));
    }

    private Batch batch(Arcs arcs, Arcs inArcs) {
        return new Batch(
                graph,
                snapshot,
                Partition.whole(graph),
                vertices,
                rowOf,
                new int[] {0, rows()},
                ones(rows()),
                arcs,
                inArcs);
    }

    private void assignRows() {
        for (int vertex : vertices) {
            rowOf[vertex] = -1;
        }
        long[] spare = numbered;
        numbered = present;
        present = spare;
        vertices = new int[count(numbered)];
        for (int word = 0, row = 0; word < numbered.length; word++) {
            row = assignRows(word, row);
        }
    }

    private int assignRows(int word, int firstRow) {
        rowsBefore[word] = firstRow;
        int row = firstRow;
        for (long left = numbered[word]; left != 0; left &= left - 1) {
            int vertex = word * Long.SIZE + Long.numberOfTrailingZeros(left);
            rowOf[vertex] = row;
            vertices[row++] = vertex;
        }
        return row;
    }

    private int[] startsOfSources() {
        starts = starts.length <= rows() ? new int[Math.min(rowOf.length, rows() + rows() / 8) + 1] : starts;
        Arrays.fill(starts, 0, rows() + 1, from);
        noteEnds(sources, from, to, starts);
        carryOn(starts, rows());
        return starts;
    }

    /** A counting sort. As in {@link ArcSort}, the reverse arcs come first. */
    private Arcs sort(boolean byTarget, ArcSort.Sides sides) {
        int[] keys = byTarget ? targets : sources;
        int[] others = byTarget ? sources : targets;
        boolean skipsLoops = sides == ArcSort.Sides.BOTH;
        int[] next = new int[rows() + 1];
        if (sides != ArcSort.Sides.FORWARD) {
            count(others, skipsLoops, next);
        }
        if (sides != ArcSort.Sides.BACKWARD) {
            count(keys, false, next);
        }
        for (int row = 0; row < rows(); row++) {
            next[row + 1] += next[row];
        }
        int size = next[rows()];
        Arcs arcs = new Arcs(next.clone(), new int[size], ones(size), weights == null ? null : new double[size]);
        if (sides != ArcSort.Sides.FORWARD) {
            place(others, keys, skipsLoops, next, arcs);
        }
        if (sides != ArcSort.Sides.BACKWARD) {
            place(keys, others, false, next, arcs);
        }
        return arcs;
    }

    private void count(int[] keys, boolean skipsLoops, int[] counts) {
        for (int edge = from; edge < to; edge++) {
            counts[keys[edge] + 1] += skipsLoops && sources[edge] == targets[edge] ? 0 : 1;
        }
    }

    private void place(int[] keys, int[] others, boolean skipsLoops, int[] next, Arcs arcs) {
        double[] placed = arcs.weights();
        for (int edge = from; edge < to; edge++) {
            if (!skipsLoops || keys[edge] != others[edge]) {
                int arc = next[keys[edge]]++;
                arcs.ends()[arc] = others[edge];
                if (placed != null && weights != null) {
                    placed[arc] = weights[edge];
                }
            }
        }
    }

    /** At least {@code count} masks of lane 0. */
    private long[] ones(int count) {
        if (ones.length < count) {
            ones = new long[(int) Math.min(Integer.MAX_VALUE - 8, count + count / 8L)];
            Arrays.fill(ones, 1);
        }
        return ones;
    }

    private void mark(int first, int stop) {
        long[] bits = present;
        for (int edge = first; edge < stop; edge++) {
            bits[sources[edge] >>> 6] |= 1L << sources[edge];
            bits[targets[edge] >>> 6] |= 1L << targets[edge];
        }
    }

    private static int count(long[] bits) {
        int count = 0;
        for (long word : bits) {
            count += Long.bitCount(word);
        }
        return count;
    }

    /** Counting bits needs a fraction of the cache that {@link #rowOf} would. */
    private void renumber(int first, int stop) {
        for (int edge = first; edge < stop; edge++) {
            int target = targets[edge];
            sources[edge] = rowOf[sources[edge]];
            targets[edge] = rowsBefore[target >>> 6] + Long.bitCount(numbered[target >>> 6] & ((1L << target) - 1));
        }
    }

    private static void noteEnds(int[] sources, int from, int to, int[] starts) {
        for (int edge = from; edge < to; edge++) {
            starts[sources[edge] + 1] = edge + 1;
        }
    }

    /** Gives each row without arcs the end of the row before it. */
    private static void carryOn(int[] starts, int rows) {
        for (int row = 0, end = starts[0]; row <= rows; row++) {
            int gain = starts[row] - end;
            end += gain & ~(gain >> 31);
            starts[row] = end;
        }
    }
}
