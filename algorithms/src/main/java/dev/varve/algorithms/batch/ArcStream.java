package dev.varve.algorithms.batch;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.RowSorter;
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
        forEach((from, to, lanes, weight) -> {});
        int[] identity = RowSorter.identity(graph.vertexCount());
        Arcs none = new Arcs(new int[identity.length + 1], new int[0], new long[0], null);
        batch = new RowAssignment(
                        identity,
                        identity,
                        new int[] {0, identity.length},
                        reader.scan().presence())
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
        for (int first = 0; first < regions.size(); first += workers.threads()) {
            List<Region> wave = regions.subList(first, Math.min(regions.size(), first + workers.threads()));
            workers.map(wave.size(), i -> reader.read(wave.get(i), ArcBudget.fineGrained()))
                    .forEach(edges -> edges.pages.forEach(page -> visit(page, visitor)));
        }
    }

    private void visit(EdgeList.Page page, Visitor visitor) {
        for (int run = 0; run < page.runs(); run++) {
            int source = page.source(run);
            for (int edge = page.start(run), stop = page.start(run + 1); edge < stop; edge++) {
                visitor.visit(source, page.targets[edge], page.lanes[edge], page.weight(edge));
                if (mirrored && source != page.targets[edge]) {
                    visitor.visit(page.targets[edge], source, page.lanes[edge], page.weight(edge));
                }
            }
        }
    }
}
