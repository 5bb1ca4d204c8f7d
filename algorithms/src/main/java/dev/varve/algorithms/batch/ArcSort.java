package dev.varve.algorithms.batch;

import java.util.List;

/** A counting sort of edge lists into rows. Each list writes to its own positions, so threads need no locks. */
final class ArcSort {
    private final boolean byTarget;
    private final Sides sides;
    private final int ownFrom;
    private final int ownTo;
    /** Per list and vertex: first the number of arcs, and later the position at which the next arc goes. */
    private final int[][] positions;

    private final int vertices;

    /** Which directions of an edge become arcs. Only arcs that leave the partition's vertices are kept. */
    enum Sides {
        FORWARD,
        BACKWARD,
        /** A loop still yields only one arc. */
        BOTH
    }

    ArcSort(Partition partition, boolean byTarget, Sides sides, int lists) {
        this.byTarget = byTarget;
        this.sides = sides;
        ownFrom = partition.from();
        ownTo = partition.to();
        vertices = partition.bounds()[partition.count()];
        positions = new int[lists][];
    }

    /** Threads may count different lists at once. */
    void count(int list, EdgeList edges) {
        positions[list] = new int[vertices];
        for (EdgeList.Page page : edges.pages) {
            for (int run = 0; run < page.runs(); run++) {
                count(page, run, positions[list]);
            }
        }
    }

    /** Adds each vertex's number of arcs to {@code counts}. */
    void addCountsTo(int[] counts) {
        for (int[] own : positions) {
            for (int vertex = 0; vertex < counts.length; vertex++) {
                counts[vertex] += own[vertex];
            }
        }
    }

    Arcs place(List<EdgeList> lists, RowAssignment rows, WorkerPool workers) {
        int[] starts = starts(rows);
        int size = starts[starts.length - 1];
        boolean anyWeight = lists.stream().flatMap(list -> list.pages.stream()).anyMatch(page -> page.weights != null);
        Arcs arcs = new Arcs(starts, new int[size], new long[size], anyWeight ? new double[size] : null);
        workers.forEach(lists.size(), list -> place(lists.get(list), positions[list], rows.rowOf(), arcs));
        return arcs;
    }

    private void count(EdgeList.Page page, int run, int[] counts) {
        int source = page.source(run);
        boolean forward = goesForward(source);
        for (int edge = page.start(run), stop = page.start(run + 1); edge < stop; edge++) {
            int target = page.targets[edge];
            if (forward) {
                counts[byTarget ? target : source]++;
            }
            if (goesBack(source, target)) {
                counts[byTarget ? source : target]++;
            }
        }
    }

    /** Returns the first arc of each row, and turns each list's counts into write positions. */
    private int[] starts(RowAssignment rows) {
        int[] starts = new int[rows.vertices().length + 1];
        long next = 0;
        for (int row = 0; row + 1 < starts.length; row++) {
            int vertex = rows.vertices()[row];
            for (int[] own : positions) {
                int count = own[vertex];
                own[vertex] = (int) next;
                next += count;
            }
            starts[row + 1] = (int) next;
        }
        if (next > Integer.MAX_VALUE - 8) {
            throw new OutOfMemoryError("one partition cannot hold " + next + " arcs");
        }
        return starts;
    }

    /** When grouping by target, sorts each row's sources by row, so that later passes read memory in rising order. */
    private void place(EdgeList edges, int[] next, int[] rowOf, Arcs arcs) {
        long[] runs = edges.runsBy(source -> byTarget ? rowOf[source] : 0);
        for (long run : runs) {
            place(edges.pages.get((int) (run >>> Integer.SIZE)), (int) run, next, rowOf, arcs);
        }
    }

    private void place(EdgeList.Page page, int run, int[] next, int[] rowOf, Arcs arcs) {
        int source = page.source(run);
        boolean forward = goesForward(source);
        for (int edge = page.start(run), stop = page.start(run + 1); edge < stop; edge++) {
            int target = page.targets[edge];
            int key = byTarget ? target : source;
            int end = byTarget ? source : target;
            if (forward) {
                put(page, edge, rowOf[end], arcs, next[key]++);
            }
            if (goesBack(source, target)) {
                put(page, edge, rowOf[key], arcs, next[end]++);
            }
        }
    }

    private static void put(EdgeList.Page page, int edge, int end, Arcs arcs, int arc) {
        arcs.ends()[arc] = end;
        arcs.lanes()[arc] = page.lanes[edge];
        double[] weights = arcs.weights();
        if (weights != null) {
            weights[arc] = page.weight(edge);
        }
    }

    private boolean goesForward(int source) {
        return sides != Sides.BACKWARD && owns(source);
    }

    private boolean goesBack(int source, int target) {
        return sides != Sides.FORWARD && owns(target) && (source != target || sides == Sides.BACKWARD);
    }

    private boolean owns(int vertex) {
        return vertex >= ownFrom && vertex < ownTo;
    }
}
