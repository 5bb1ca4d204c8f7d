package dev.varve.algorithms.batch;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.SpanCounts;
import dev.varve.state.internal.segment.Region;
import java.util.ArrayList;
import java.util.List;

/** Reads a partition's edges from the store: only its rows of the grid, and its columns if it needs its in-edges. */
public record EdgeLoader(NumberedGraph graph, Partition partition, ArcLayout layout, WorkerPool workers) {
    private static final int PIECES_PER_THREAD = 2;

    /** The unused ends of pages take at most one in this many bytes of the memory. */
    private static final int UNUSED_SHARE = 32;

    /**
     * @param snapshots at most {@link Spans#MAX_SNAPSHOTS}, or 64 for a layout that is a history
     * @param memory the bytes of heap that the run may use
     * @throws BadInputException if the layout refuses a weight that a snapshot has
     */
    public LoadedEdges load(Snapshots snapshots, long memory) {
        EdgeReader reader = new EdgeReader(graph, snapshots, layout);
        List<Region> regions = regions();
        int maxPage =
                (int) Math.min(EdgeList.MAX_PAGE, memory / UNUSED_SHARE / regions.size() / layout.bytesPerLoadedEdge());
        List<EdgeList> lists = workers.map(regions.size(), i -> reader.read(regions.get(i), maxPage));
        return new LoadedEdges(this, snapshots, lists, reader.scan());
    }

    /** Loads one batch. If there are other partitions, its presence is incomplete until they have sent theirs. */
    public Batch loadBatch(Snapshots snapshots) {
        return load(snapshots, Runtime.getRuntime().maxMemory()).batch(0, snapshots.size());
    }

    /** Counts what {@link #load} would hold, in a pass that keeps no edge. */
    public SpanCounts count(Snapshots snapshots) {
        EdgeReader reader = new EdgeReader(graph, snapshots, layout);
        List<Region> regions = regions();
        return SpanCounts.sum(workers.map(regions.size(), i -> reader.count(regions.get(i))));
    }

    /** The regions to read, in order of source. An undirected edge is stored under its smaller end. */
    private List<Region> regions() {
        int count = workers.threads() == 1 ? 1 : PIECES_PER_THREAD * workers.threads();
        List<Region> regions = new ArrayList<>();
        Region column = layout.mirrors(graph) && partition.count() > 1
                ? Region.ALL.targets(partition.from(), partition.to())
                : null;
        if (column != null && partition.from() > 0) {
            regions.addAll(graph.pieces(column.sources(0, partition.from()), count));
        }
        regions.addAll(graph.pieces(Region.ALL.sources(partition.from(), partition.to()), count));
        if (column != null && graph.directed() && partition.to() < graph.vertexCount()) {
            regions.addAll(graph.pieces(column.sources(partition.to(), graph.vertexCount()), count));
        }
        return regions;
    }
}
