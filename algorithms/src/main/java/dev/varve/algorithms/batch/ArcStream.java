package dev.varve.algorithms.batch;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.SegmentSummary;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * The arcs of a batch that does not fit in memory, reread from the store for each pass. Threads decode a few pieces
 * ahead; the visitor runs on the caller's thread and in the store's order, so it needs no locks.
 */
public final class ArcStream {
    /** Each thread holds a stripe of the store and the edges of one piece. */
    public static final int BYTES_PER_THREAD = 12 << 20;

    private static final int ACTIVITIES_PER_PIECE = 1 << 18;
    private static final int EDGES_PER_PAGE = 1 << 14;

    private final EdgeReader reader;
    private final WorkerPool workers;
    private final boolean mirrored;
    private final List<Region> pieces;
    private final Batch batch;

    /** Receives an arc. Its ends are vertex numbers. */
    public interface Visitor {
        void visit(int from, int to, long lanes, double weight);
    }

    /** Makes a first pass, to find the lanes in which each vertex exists. */
    public ArcStream(NumberedGraph graph, Snapshots snapshots, ArcLayout layout, WorkerPool workers) {
        this.workers = workers;
        reader = new EdgeReader(graph, snapshots, layout);
        mirrored = !graph.directed() && layout.mirrors(graph);
        long activities = graph.segments().total(SegmentSummary::activities);
        pieces = graph.pieces(Region.ALL, (int) (activities / ACTIVITIES_PER_PIECE + 1));
        workers.forEach(pieces.size(), i -> reader.scan().scanMarkingEnds(pieces.get(i), chunk -> {}));
        Arcs none = new Arcs(new int[graph.vertexCount() + 1], new int[0], new long[0], null);
        batch = RowAssignment.identity(
                        graph.vertexCount(), reader.scan().presence().lanes(0, snapshots.size()))
                .batch(graph, snapshots, Partition.whole(graph), none, none);
    }

    /** The batch without its arcs. Each vertex's row is its vertex number. */
    public Batch batch() {
        return batch;
    }

    public void forEach(Visitor visitor) {
        visit(pieces, visitor);
    }

    /** Visits all arcs that leave these vertices, and possibly others. */
    public void forEachFrom(BitSet sources, Visitor visitor) {
        Region wanted = Region.ALL.sources(sources);
        Stream<Region> narrowed = pieces.stream().map(piece -> wanted.sources(piece.srcFrom(), piece.srcTo()));
        visit(mirrored ? pieces : narrowed.toList(), visitor);
    }

    private void visit(List<Region> regions, Visitor visitor) {
        ArcChunk chunk = ArcChunk.ofLanes(batch.lanes(), 0, batch.lanes(), true);
        for (int first = 0; first < regions.size(); first += workers.threads()) {
            List<Region> wave = regions.subList(first, Math.min(regions.size(), first + workers.threads()));
            workers.map(wave.size(), i -> reader.read(wave.get(i), EDGES_PER_PAGE))
                    .forEach(edges -> chunk.forEach(edges.pages, () -> visit(chunk, visitor)));
        }
    }

    private void visit(ArcChunk chunk, Visitor visitor) {
        for (int i = 0; i < chunk.size; i++) {
            visitor.visit(chunk.sources[i], chunk.targets[i], chunk.lanes[i], chunk.weights[i]);
            if (mirrored && chunk.sources[i] != chunk.targets[i]) {
                visitor.visit(chunk.targets[i], chunk.sources[i], chunk.lanes[i], chunk.weights[i]);
            }
        }
    }
}
