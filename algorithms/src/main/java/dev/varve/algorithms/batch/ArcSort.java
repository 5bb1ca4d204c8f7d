package dev.varve.algorithms.batch;

import dev.varve.state.internal.replay.NumberedGraph;
import java.util.List;

/** A counting sort of arcs into rows. Each part of the arcs writes to its own positions, so threads need no locks. */
final class ArcSort {
    private final boolean byTarget;
    private final Sides sides;
    private final int ownFrom;
    private final int ownTo;

    /** Per part and vertex: first the number of arcs, and later the position at which the next arc goes. */
    private final int[][] positions;

    /** Which directions of an edge become arcs. Only arcs that leave the partition's vertices are kept. */
    enum Sides {
        FORWARD,
        BACKWARD,
        /** A loop still yields only one arc. */
        BOTH;

        /** Those of a layout's out-arcs, and then those of its in-arcs if it has others. */
        static List<Sides> of(ArcLayout layout, NumberedGraph graph) {
            if (!layout.mirrors(graph)) {
                return List.of(FORWARD);
            }
            return graph.directed() ? List.of(FORWARD, BACKWARD) : List.of(BOTH);
        }
    }

    ArcSort(Partition partition, boolean byTarget, Sides sides, int parts) {
        this.byTarget = byTarget;
        this.sides = sides;
        ownFrom = partition.from();
        ownTo = partition.to();
        positions = new int[parts][partition.bounds()[partition.count()]];
    }

    /** Threads may count different parts at once. */
    void count(int part, ArcChunk chunk) {
        if (sides != Sides.FORWARD) {
            count(chunk.targets, chunk.sources, chunk.size, sides == Sides.BOTH, positions[part]);
        }
        if (sides != Sides.BACKWARD) {
            count(chunk.sources, chunk.targets, chunk.size, false, positions[part]);
        }
    }

    /** Adds each vertex's number of arcs to {@code counts}. */
    void addCountsTo(int[] counts) {
        for (int[] own : positions) {
            add(own, counts);
        }
    }

    /**
     * Allocates the arcs once all are counted, for {@link #place} to fill.
     *
     * @param vertices the vertex of each row
     */
    Arcs allocate(int[] vertices, boolean weighted, WorkerPool workers) {
        int[] starts = starts(vertices);
        int size = starts[vertices.length];
        // Fresh memory is slow to allocate, so the threads share that.
        List<Object> arrays =
                workers.map(3, i -> i == 0 ? new long[size] : i == 1 ? new double[weighted ? size : 0] : new int[size]);
        return new Arcs(
                starts, (int[]) arrays.get(2), (long[]) arrays.get(0), weighted ? (double[]) arrays.get(1) : null);
    }

    /** An undirected edge is stored under its smaller end, so placing the reverse arcs first keeps each row sorted. */
    void place(int part, ArcChunk chunk, int[] rowOf, Arcs arcs) {
        if (sides != Sides.FORWARD) {
            place(chunk, chunk.targets, chunk.sources, sides == Sides.BOTH, positions[part], rowOf, arcs);
        }
        if (sides != Sides.BACKWARD) {
            place(chunk, chunk.sources, chunk.targets, false, positions[part], rowOf, arcs);
        }
    }

    private void count(int[] tails, int[] heads, int size, boolean skipsLoops, int[] counts) {
        int[] keys = byTarget ? heads : tails;
        for (int i = 0; i < size; i++) {
            if (isKept(tails[i], heads[i], skipsLoops)) {
                counts[keys[i]]++;
            }
        }
    }

    private void place(
            ArcChunk chunk, int[] tails, int[] heads, boolean skipsLoops, int[] next, int[] rowOf, Arcs arcs) {
        int[] keys = byTarget ? heads : tails;
        int[] others = byTarget ? tails : heads;
        int[] ends = arcs.ends();
        long[] lanes = arcs.lanes();
        double[] weights = arcs.weights();
        for (int i = 0; i < chunk.size; i++) {
            if (isKept(tails[i], heads[i], skipsLoops)) {
                int arc = next[keys[i]]++;
                ends[arc] = rowOf[others[i]];
                lanes[arc] = chunk.lanes[i];
                if (weights != null) {
                    weights[arc] = chunk.weights[i];
                }
            }
        }
    }

    private boolean isKept(int tail, int head, boolean skipsLoops) {
        return tail >= ownFrom && tail < ownTo && !(skipsLoops && tail == head);
    }

    /** Returns the first arc of each row, and turns each part's counts into write positions. */
    private int[] starts(int[] vertices) {
        int[] starts = new int[vertices.length + 1];
        long next = 0;
        for (int row = 0; row < vertices.length; row++) {
            next = reserve(vertices[row], next);
            starts[row + 1] = (int) next;
        }
        if (next > Integer.MAX_VALUE - 8) {
            throw new OutOfMemoryError("one partition cannot hold " + next + " arcs");
        }
        return starts;
    }

    private long reserve(int vertex, long first) {
        long next = first;
        for (int[] own : positions) {
            int count = own[vertex];
            own[vertex] = (int) next;
            next += count;
        }
        return next;
    }

    private static void add(int[] values, int[] sums) {
        for (int i = 0; i < values.length; i++) {
            sums[i] += values[i];
        }
    }
}
