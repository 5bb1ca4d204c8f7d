package dev.varve.algorithms.batch;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.Region;
import java.util.ArrayList;
import java.util.List;

/** Loads a {@link Batch}, reading only the partition's rows of the grid, and its columns if it needs its in-edges. */
public record BatchLoader(NumberedGraph graph, Partition partition, ArcLayout layout, WorkerPool workers) {

    /**
     * If there are other partitions, the batch's presence is incomplete until they have sent theirs.
     *
     * @throws BadInputException if the layout refuses a weight that a snapshot has
     * @throws OutOfMemoryError if the edges exceed the budget
     */
    public Batch load(Snapshots snapshots, ArcBudget budget) {
        EdgeReader reader = new EdgeReader(graph, snapshots, layout);
        List<Region> regions = regions();
        boolean byTarget = layout.grouping() == ArcLayout.Grouping.BY_TARGET;
        List<ArcSort> sorts = sides().stream()
                .map(sides -> new ArcSort(partition, byTarget, sides, regions.size()))
                .toList();
        List<EdgeList> lists = workers.map(regions.size(), i -> {
            EdgeList edges = reader.read(regions.get(i), budget);
            sorts.forEach(sort -> sort.count(i, edges));
            return edges;
        });
        int[] counts = new int[graph.vertexCount()];
        sorts.forEach(sort -> sort.addCountsTo(counts));
        RowAssignment rows = RowAssignment.byArcs(partition, reader.scan().presence(), counts, layout.isHistory());
        List<Arcs> arcs =
                sorts.stream().map(sort -> sort.place(lists, rows, workers)).toList();
        return rows.batch(graph, snapshots, partition, arcs.get(0), arcs.get(arcs.size() - 1));
    }

    private List<ArcSort.Sides> sides() {
        if (!layout.mirrors(graph)) {
            return List.of(ArcSort.Sides.FORWARD);
        }
        return graph.directed() ? List.of(ArcSort.Sides.FORWARD, ArcSort.Sides.BACKWARD) : List.of(ArcSort.Sides.BOTH);
    }

    /** The regions to read, in order of source. An undirected edge is stored under its smaller end. */
    private List<Region> regions() {
        // Each piece needs a counter per vertex. In a sparse graph, many pieces would outweigh the edges.
        int count = (int) Math.min(workers.threads(), 2 + graph.edgeBound() / (graph.vertexCount() + 1L));
        Region column = Region.ALL.targets(partition.from(), partition.to());
        List<Region> regions = new ArrayList<>();
        if (layout.mirrors(graph) && partition.from() > 0) {
            regions.addAll(graph.pieces(column.sources(0, partition.from()), count));
        }
        regions.addAll(graph.pieces(Region.ALL.sources(partition.from(), partition.to()), count));
        if (layout.mirrors(graph) && graph.directed() && partition.to() < graph.vertexCount()) {
            regions.addAll(graph.pieces(column.sources(partition.to(), graph.vertexCount()), count));
        }
        return regions;
    }
}
