package dev.varve.algorithms.batch;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.state.replay.NumberedGraph;
import dev.varve.state.segment.Region;
import java.util.ArrayList;
import java.util.List;

/**
 * Loads a {@link Batch}, reading only the partition's rows of the grid, and its columns if the graph is undirected.
 * Each thread lists and counts the edges of one region, and then moves them to their rows. That is a counting sort, in which no thread waits for another.
 */
public final class BatchLoader {
    private final NumberedGraph graph;
    private final Partition partition;
    private final Workers workers;
    private final boolean weighted;
    private final boolean byTarget;
    private final boolean mirrored;
    private final int ownFrom;
    private final int ownTo;

    /** @param places for each vertex, first how many of its arcs these edges make, and then where the next goes */
    private record Piece(EdgeList edges, int[] places) {}

    public BatchLoader(NumberedGraph graph, Partition partition, Layout layout, Workers workers) {
        this.graph = graph;
        this.partition = partition;
        this.workers = workers;
        weighted = layout.weighted();
        byTarget = layout.grouping() == Layout.Grouping.BY_TARGET;
        mirrored = layout.mirrors(graph);
        ownFrom = partition.from();
        ownTo = partition.to();
    }

    /**
     * With other partitions, the batch's presence is only what its own arcs show until they have told theirs.
     *
     * @throws BadInputException if the layout is weighted and a snapshot has a negative weight
     * @throws OutOfMemoryError if the edges are over the budget
     */
    public Batch load(Snapshots snapshots, ArcBudget budget) {
        EdgeReader reader = new EdgeReader(graph, snapshots, weighted);
        List<Region> regions = regions();
        List<Piece> pieces = workers.map(regions.size(), i -> read(reader, regions.get(i), budget));
        int[] counts = new int[graph.vertexCount()];
        for (Piece piece : pieces) {
            for (int vertex = 0; vertex < counts.length; vertex++) {
                counts[vertex] += piece.places[vertex];
            }
        }
        Rows rows = Rows.byArcs(partition, reader.presence(), counts);
        Arcs arcs = allocate(rows, counts, pieces);
        workers.forEach(pieces.size(), i -> place(pieces.get(i), rows.rowOf(), arcs));
        return rows.batch(partition, snapshots.size(), arcs, mirrored);
    }

    private List<Region> regions() {
        // A piece takes some bytes for every vertex, which in a sparse graph would soon outweigh its edges.
        int count = (int) Math.min(workers.threads(), 2 + graph.edgeBound() / (graph.vertexCount() + 1L));
        List<Region> regions = new ArrayList<>(graph.pieces(Region.ALL.sources(ownFrom, ownTo), count));
        if (mirrored && ownFrom > 0) {
            // An undirected edge is stored under its smaller end.
            regions.addAll(graph.pieces(Region.ALL.sources(0, ownFrom).targets(ownFrom, ownTo), count));
        }
        return regions;
    }

    private Piece read(EdgeReader reader, Region region, ArcBudget budget) {
        Piece piece = new Piece(reader.read(region, budget), new int[graph.vertexCount()]);
        for (EdgeList.Page page : piece.edges.pages) {
            for (int run = 0; run < page.runs(); run++) {
                count(page, run, piece.places);
            }
        }
        return piece;
    }

    private void count(EdgeList.Page page, int run, int[] counts) {
        int source = page.source(run);
        boolean forward = owns(source);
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

    /** Makes room for the arcs, and turns each piece's counts into places. */
    private static Arcs allocate(Rows rows, int[] counts, List<Piece> pieces) {
        int[] starts = new int[rows.vertices().length + 1];
        for (int row = 0; row + 1 < starts.length; row++) {
            long end = (long) starts[row] + counts[rows.vertices()[row]];
            if (end > Integer.MAX_VALUE - 8) {
                throw new OutOfMemoryError("one partition cannot hold over 2 billion arcs");
            }
            starts[row + 1] = (int) end;
        }
        int[][] places = pieces.stream().map(Piece::places).toArray(int[][]::new);
        for (int vertex = 0; vertex < counts.length; vertex++) {
            int next = counts[vertex] == 0 ? 0 : starts[rows.rowOf()[vertex]];
            for (int[] own : places) {
                int count = own[vertex];
                own[vertex] = next;
                next += count;
            }
        }
        int size = starts[starts.length - 1];
        boolean anyWeight =
                pieces.stream().flatMap(piece -> piece.edges.pages.stream()).anyMatch(page -> page.weights != null);
        return new Arcs(starts, new int[size], new long[size], anyWeight ? new double[size] : null);
    }

    /** Sources go in the order of their rows. So a row of in-arcs, which is read again and again, is read forwards. */
    private void place(Piece piece, int[] rowOf, Arcs arcs) {
        long[] runs = piece.edges.runsBy(source -> byTarget ? rowOf[source] : 0);
        for (long run : runs) {
            place(piece.edges.pages.get((int) (run >>> Integer.SIZE)), (int) run, piece.places, rowOf, arcs);
        }
    }

    private void place(EdgeList.Page page, int run, int[] places, int[] rowOf, Arcs arcs) {
        int source = page.source(run);
        boolean forward = owns(source);
        for (int edge = page.start(run), stop = page.start(run + 1); edge < stop; edge++) {
            int target = page.targets[edge];
            int key = byTarget ? target : source;
            int end = byTarget ? source : target;
            if (forward) {
                put(page, edge, rowOf[end], arcs, places[key]++);
            }
            if (goesBack(source, target)) {
                put(page, edge, rowOf[key], arcs, places[end]++);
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

    private boolean goesBack(int source, int target) {
        return mirrored && source != target && owns(target);
    }

    private boolean owns(int vertex) {
        return vertex >= ownFrom && vertex < ownTo;
    }
}
