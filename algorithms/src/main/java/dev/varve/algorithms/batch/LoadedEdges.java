package dev.varve.algorithms.batch;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.Presence;
import dev.varve.state.internal.replay.SpanCounts;
import dev.varve.state.internal.replay.SpanScan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The edges of many snapshots, decoded once. Each plan arranges them in its own way. */
public final class LoadedEdges {

    final NumberedGraph graph;
    final Snapshots snapshots;
    final ArcLayout layout;
    final WorkerPool workers;
    final List<EdgeList> lists;
    final Presence presence;

    /** Whether the ends of the edges are yet to be added to the {@link #presence}. */
    final boolean lacksEnds;

    private final Partition partition;
    private final SpanCounts counts;
    private final boolean weighted;

    LoadedEdges(EdgeLoader loader, Snapshots snapshots, List<EdgeList> lists, SpanScan scan) {
        graph = loader.graph();
        partition = loader.partition();
        layout = loader.layout();
        workers = loader.workers();
        this.snapshots = snapshots;
        this.lists = new ArrayList<>(lists);
        presence = scan.presence();
        lacksEnds = scan.leavesOutEnds() && !layout.isHistory();
        List<SpanCounts> parts = new ArrayList<>();
        boolean anyWeight = false;
        for (EdgeList list : lists) {
            parts.add(list.counts);
            for (EdgeList.Page page : list.pages) {
                anyWeight |= page.weights != null;
            }
        }
        counts = SpanCounts.sum(parts);
        weighted = anyWeight;
    }

    public SpanCounts counts() {
        return counts;
    }

    /** Whether any edge has another weight than 1. */
    public boolean isWeighted() {
        return weighted;
    }

    /** Arranges the {@code count} snapshots from {@code base} on as the lanes of a batch. */
    public Batch batch(int base, int count) {
        long[] seen = presence(base, count);
        return sort(
                snapshots.batch(base, count),
                () -> ArcChunk.ofLanes(snapshots.size(), base, count, weighted),
                arcs -> RowAssignment.byArcs(partition, seen, arcs.get(), layout.isHistory()));
    }

    /**
     * Arranges all edges of a whole graph, with each vertex's number as its row. In place of its lanes, an arc has one of its
     * {@link Spans}.
     */
    public Arcs withSpans() {
        return sort(
                        snapshots,
                        () -> ArcChunk.ofSpans(weighted),
                        arcs -> RowAssignment.identity(graph.vertexCount(), new long[0]))
                .arcs();
    }

    /** For each vertex, the lanes in which it exists, in the batch that starts at {@code base}. */
    public long[] presence(int base, int count) {
        long[] seen = presence.lanes(base, count);
        if (lacksEnds) {
            ArcChunk chunk = ArcChunk.ofLanes(snapshots.size(), base, count, false);
            chunk.forEach(pages(0, 1), () -> markEnds(chunk, seen));
        }
        return seen;
    }

    /** Frees the memory of the edges. What was made of them stays valid. */
    public void release() {
        lists.clear();
    }

    /** As {@link #release}, as far as {@link #presence} can do without the edges. */
    public void keepOnlyPresence() {
        if (!lacksEnds) {
            release();
        }
    }

    private static void markEnds(ArcChunk chunk, long[] seen) {
        for (int i = 0; i < chunk.size; i++) {
            seen[chunk.sources[i]] |= chunk.lanes[i];
            seen[chunk.targets[i]] |= chunk.lanes[i];
        }
    }

    /** @param assign gives the vertices their rows, and may ask for each vertex's number of arcs */
    private Batch sort(Snapshots lanes, Supplier<ArcChunk> chunks, Function<Supplier<int[]>, RowAssignment> assign) {
        // Each part needs a counter per vertex, and these should not outweigh the edges.
        long worthwhile = counts.overlapping(0, snapshots.size()) / (graph.vertexCount() + 1L);
        int parts = (int) Math.max(1, Math.min(worthwhile, Math.min(workers.threads(), lists.size())));
        List<ArcSort> sorts = new ArrayList<>();
        for (ArcSort.Sides sides : ArcSort.Sides.of(layout, graph)) {
            sorts.add(new ArcSort(partition, layout.grouping() == ArcLayout.Grouping.BY_TARGET, sides, parts));
        }
        forEachChunk(parts, chunks, null, (chunk, part) -> {
            for (ArcSort sort : sorts) {
                sort.count(part, chunk);
            }
        });
        RowAssignment rows = assign.apply(() -> {
            int[] arcsOfVertex = new int[graph.vertexCount()];
            sorts.forEach(sort -> sort.addCountsTo(arcsOfVertex));
            return arcsOfVertex;
        });
        List<Arcs> arcs = new ArrayList<>();
        sorts.forEach(sort -> arcs.add(sort.allocate(rows.vertices(), weighted, workers)));
        // A row whose sources rise reads their values a third faster, where rows are long.
        boolean byRow =
                layout.grouping() == ArcLayout.Grouping.BY_TARGET && arcs.get(0).hasLongRows();
        forEachChunk(parts, chunks, byRow ? rows.rowOf() : null, (chunk, part) -> {
            for (int i = 0; i < sorts.size(); i++) {
                sorts.get(i).place(part, chunk, rows.rowOf(), arcs.get(i));
            }
        });
        return rows.batch(graph, lanes, partition, arcs.get(0), arcs.get(arcs.size() - 1));
    }

    /** @param rowOf null for the order of the store */
    private void forEachChunk(
            int parts, Supplier<ArcChunk> chunks, int @Nullable [] rowOf, ObjIntConsumer<ArcChunk> visitor) {
        workers.forEach(parts, part -> {
            ArcChunk chunk = chunks.get();
            if (rowOf == null) {
                chunk.forEach(pages(part, parts), () -> visitor.accept(chunk, part));
            } else {
                chunk.forEachByRow(pages(part, parts), rowOf, () -> visitor.accept(chunk, part));
            }
        });
    }

    /** Each part is some consecutive lists. */
    private List<EdgeList.Page> pages(int part, int parts) {
        List<EdgeList.Page> pages = new ArrayList<>();
        for (EdgeList list : lists.subList(part * lists.size() / parts, (part + 1) * lists.size() / parts)) {
            pages.addAll(list.pages);
        }
        return pages;
    }
}
