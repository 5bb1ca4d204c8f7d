package dev.varve.state.internal.store;

import dev.varve.schemas.Snapshots;
import dev.varve.state.SnapshotSize;
import dev.varve.state.internal.replay.BatchScan;
import dev.varve.state.internal.replay.LaneCounts;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.Region;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Counts the vertices and edges of many snapshots, in one pass per batch, keeping no edge in memory. */
final class SnapshotSizes {
    private SnapshotSizes() {}

    static void count(NumberedGraph graph, Snapshots snapshots, Consumer<SnapshotSize> receiver) {
        List<Region> pieces = graph.pieces(Region.ALL, 4 * Runtime.getRuntime().availableProcessors());
        for (int first = 0; first < snapshots.size(); first += Lanes.MAX_LANES) {
            Snapshots batch = snapshots.batch(first, Lanes.MAX_LANES);
            BatchScan scan = graph.scan(batch);
            List<LaneCounts> edges = pieces.parallelStream()
                    .map(piece -> countEdges(scan, piece))
                    .toList();
            LaneCounts vertices = new LaneCounts();
            Arrays.stream(scan.presence()).forEach(vertices::add);
            IntStream.range(0, batch.size()).forEach(lane -> {
                long total =
                        edges.stream().mapToLong(piece -> piece.count(lane)).sum();
                receiver.accept(new SnapshotSize(batch.time(lane), vertices.count(lane), total));
            });
        }
    }

    private static LaneCounts countEdges(BatchScan scan, Region piece) {
        LaneCounts counts = new LaneCounts();
        scan.scan(piece, (src, dst, label, lanes, weight) -> counts.add(lanes));
        return counts;
    }
}
