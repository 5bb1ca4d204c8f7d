package dev.varve.state.internal.store;

import dev.varve.schemas.Snapshots;
import dev.varve.state.SnapshotEdge;
import dev.varve.state.internal.replay.EdgeSink;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.SegmentSummary;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.Consumer;

/** Lists the edges of many snapshots: a batch at a time if that fits in the heap, else streaming each snapshot. */
final class SnapshotEdges implements EdgeSink {
    /** Twice an edge's size in the lists, to allow for their growth. */
    private static final int BYTES_PER_EDGE = 56;

    private final IntArrayList names = new IntArrayList();
    private final LongArrayList masks = new LongArrayList();
    private final DoubleArrayList weights = new DoubleArrayList();

    private SnapshotEdges() {}

    static void list(NumberedGraph graph, Snapshots snapshots, long heapBytes, Consumer<SnapshotEdge> receiver) {
        long maxEdges = graph.segments().total(SegmentSummary::activities);
        int batchSize = maxEdges < Math.min(Integer.MAX_VALUE / 4, heapBytes / BYTES_PER_EDGE) ? Lanes.MAX_LANES : 1;
        for (int first = 0; first < snapshots.size(); first += batchSize) {
            Snapshots batch = snapshots.batch(first, batchSize);
            if (batch.size() == 1) {
                graph.scan(batch).scan(Region.ALL, naming(graph, batch.time(0), receiver));
                continue;
            }
            SnapshotEdges held = new SnapshotEdges();
            graph.scan(batch).scan(Region.ALL, held);
            for (int lane = 0; lane < batch.size(); lane++) {
                held.replay(1L << lane, naming(graph, batch.time(lane), receiver));
            }
        }
    }

    @Override
    public void accept(int src, int dst, int label, long lanes, double weight) {
        names.add(src);
        names.add(dst);
        names.add(label);
        masks.add(lanes);
        weights.add(weight);
    }

    private void replay(long lane, EdgeSink sink) {
        for (int i = 0; i < masks.size(); i++) {
            if ((masks.getLong(i) & lane) != 0) {
                int at = 3 * i;
                sink.accept(names.getInt(at), names.getInt(at + 1), names.getInt(at + 2), lane, weights.getDouble(i));
            }
        }
    }

    private static EdgeSink naming(NumberedGraph graph, long time, Consumer<SnapshotEdge> receiver) {
        return (src, dst, label, lanes, weight) ->
                receiver.accept(new SnapshotEdge(time, graph.id(src), graph.id(dst), graph.label(label), weight));
    }
}
