package dev.varve.algorithms.batch;

import java.util.List;

/** A counting sort of lists of edges into rows. Each list has its own places, so no thread waits for another. */
final class ArcSort {
    private final boolean byTarget;
    private final Sides sides;
    private final int ownFrom;
    private final int ownTo;
    /** For each list and vertex, first how many arcs the list gives it, and then where the next goes. */
    private final int[][] places;

    private final int vertices;

    /** Which arcs an edge makes, of those that leave the partition's vertices. */
    enum Sides {
        FORWARD,
        BACKWARD,
        /** A loop makes one. */
        BOTH
    }

    ArcSort(Partition partition, boolean byTarget, Sides sides, int lists) {
        this.byTarget = byTarget;
        this.sides = sides;
        ownFrom = partition.from();
        ownTo = partition.to();
        vertices = partition.bounds()[partition.count()];
        places = new int[lists][];
    }

    /** Threads may count different lists at once. */
    void count(int list, EdgeList edges) {
        places[list] = new int[vertices];
        for (EdgeList.Page page : edges.pages) {
            for (int run = 0; run < page.runs(); run++) {
                count(page, run, places[list]);
            }
        }
    }

    /** Adds each vertex's number of arcs. */
    void addCountsTo(int[] counts) {
        for (int[] own : places) {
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
        workers.forEach(lists.size(), list -> place(lists.get(list), places[list], rows.rowOf(), arcs));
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

    /** Also turns each list's counts into places. */
    private int[] starts(RowAssignment rows) {
        int[] starts = new int[rows.vertices().length + 1];
        long next = 0;
        for (int row = 0; row + 1 < starts.length; row++) {
            int vertex = rows.vertices()[row];
            for (int[] own : places) {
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

    /**
     * By target, sources go in the order of their rows: such a row is read again and again, and then reads forwards.
     */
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
