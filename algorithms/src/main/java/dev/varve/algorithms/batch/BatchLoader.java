package dev.varve.algorithms.batch;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.state.replay.BatchScan;
import dev.varve.state.replay.NumberedGraph;
import dev.varve.state.segment.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Loads a {@link Batch}, reading only the partition's rows of the grid, and its columns if the graph is undirected. */
public final class BatchLoader {
    /** Beyond these, sums and quotients of weights could leave the range of a double. */
    private static final double LARGEST_WEIGHT = 1e280;

    private static final double SMALLEST_WEIGHT = 1e-280;

    private final NumberedGraph graph;
    private final Partition partition;
    private final Layout layout;
    private final Workers workers;

    public BatchLoader(NumberedGraph graph, Partition partition, Layout layout, Workers workers) {
        this.graph = graph;
        this.partition = partition;
        this.layout = layout;
        this.workers = workers;
    }

    /**
     * With other partitions, the batch's presence is only what its own arcs show until they have told theirs.
     *
     * @throws BadInputException if the layout is weighted and a snapshot has a negative weight
     */
    public Batch load(Snapshots snapshots) {
        BatchScan scan = graph.scan(snapshots);
        List<Region> regions = regions();
        List<ArcList.Page> pages = workers.map(regions.size(), i -> read(scan, regions.get(i))).stream()
                .flatMap(List::stream)
                .flatMap(list -> list.pages().stream())
                .toList();
        long[] seen = scan.presence();
        int[] vertices = IntStream.range(0, seen.length)
                .filter(vertex -> seen[vertex] != 0 || (partition.count() > 1 && partition.owns(vertex)))
                .toArray();
        int[] rowOf = new int[seen.length];
        long[] presence = new long[vertices.length];
        for (int row = 0; row < vertices.length; row++) {
            rowOf[vertices[row]] = row;
            presence[row] = seen[vertices[row]];
        }
        workers.forEach(pages.size(), i -> renumber(pages.get(i), rowOf));
        int[] firstRows = Arrays.stream(partition.bounds())
                .map(bound -> Arrays.binarySearch(vertices, bound))
                .map(found -> found >= 0 ? found : -found - 1)
                .toArray();
        return new Batch(partition, snapshots.size(), vertices, firstRows, presence, group(pages, vertices.length));
    }

    private boolean mirrored() {
        return !graph.directed() && layout.grouping() != Layout.Grouping.EITHER_END;
    }

    private List<Region> regions() {
        List<Region> regions =
                new ArrayList<>(graph.pieces(Region.ALL.sources(partition.from(), partition.to()), workers.threads()));
        if (mirrored() && partition.from() > 0) {
            // An undirected edge is stored under its smaller end.
            Region column = Region.ALL.sources(0, partition.from()).targets(partition.from(), partition.to());
            regions.addAll(graph.pieces(column, workers.threads()));
        }
        return regions;
    }

    private List<ArcList> read(BatchScan scan, Region region) {
        ArcList forward = new ArcList(layout.weighted());
        ArcList backward = new ArcList(layout.weighted());
        boolean mirrored = mirrored();
        scan.scan(region, (src, dst, label, lanes, weight) -> {
            if (layout.weighted() && weight != 0 && !(weight >= SMALLEST_WEIGHT && weight <= LARGEST_WEIGHT)) {
                throw refusal(src, dst, label, weight);
            }
            if (partition.owns(src)) {
                forward.add(src, dst, lanes, weight);
            }
            if (mirrored && src != dst && partition.owns(dst)) {
                backward.add(dst, src, lanes, weight);
            }
        });
        return List.of(forward, backward);
    }

    private BadInputException refusal(int src, int dst, int label, double weight) {
        String labelled = graph.label(label).isEmpty() ? "" : " labelled " + quote(graph.label(label));
        return new BadInputException("the edge from " + quote(graph.id(src)) + " to " + quote(graph.id(dst)) + labelled
                + (weight < 0 ? " has the negative weight " : " has the extreme weight ") + weight
                + "; to ignore weights, run bfs in place of sssp, or pagerank without --weighted.");
    }

    private static void renumber(ArcList.Page page, int[] rowOf) {
        for (int i = 0; i < page.size; i++) {
            page.from[i] = rowOf[page.from[i]];
            page.to[i] = rowOf[page.to[i]];
        }
    }

    /** A counting sort. Each thread places the arcs of its own rows, so their order does not depend on threads. */
    private Arcs group(List<ArcList.Page> pages, int rows) {
        long count = pages.stream().mapToLong(page -> page.size).sum();
        if (count > Integer.MAX_VALUE - 8) {
            throw new OutOfMemoryError("one partition cannot hold " + count + " arcs");
        }
        boolean byTarget = layout.grouping() == Layout.Grouping.BY_TARGET;
        int[] starts = new int[rows + 1];
        for (ArcList.Page page : pages) {
            int[] keys = byTarget ? page.to : page.from;
            for (int i = 0; i < page.size; i++) {
                starts[keys[i] + 1]++;
            }
        }
        for (int row = 0; row < rows; row++) {
            starts[row + 1] += starts[row];
        }
        int size = (int) count;
        Arcs arcs = new Arcs(starts, new int[size], new long[size], layout.weighted() ? new double[size] : null);
        int[] next = starts.clone();
        int[] bounds = arcs.split(0, rows, (int) ((count + rows) / workers.threads() + 1));
        workers.forEach(
                bounds.length - 1,
                i -> pages.forEach(page -> place(page, byTarget, bounds[i], bounds[i + 1], next, arcs)));
        return arcs;
    }

    private static void place(ArcList.Page page, boolean byTarget, int from, int to, int[] next, Arcs arcs) {
        int[] keys = byTarget ? page.to : page.from;
        int[] ends = byTarget ? page.from : page.to;
        double[] weights = arcs.weights();
        for (int i = 0; i < page.size; i++) {
            if (keys[i] >= from && keys[i] < to) {
                int arc = next[keys[i]]++;
                arcs.ends()[arc] = ends[i];
                arcs.lanes()[arc] = page.lanes[i];
                if (weights != null) {
                    weights[arc] = page.weights[i];
                }
            }
        }
    }
}
