package dev.varve.state.internal.store;

import dev.varve.schemas.Snapshots;
import dev.varve.state.SnapshotSize;
import dev.varve.state.internal.replay.LaneCounts;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.Presence;
import dev.varve.state.internal.replay.SpanCounts;
import dev.varve.state.internal.replay.SpanScan;
import dev.varve.state.internal.segment.Region;
import java.util.List;
import java.util.function.Consumer;

/** Counts the vertices and edges of many snapshots in one pass, keeping no edge in memory. */
final class SnapshotSizes {
    private SnapshotSizes() {}

    static void count(NumberedGraph graph, Snapshots snapshots, long heapBytes, Consumer<SnapshotSize> receiver) {
        int threads = Runtime.getRuntime().availableProcessors();
        List<Region> pieces = graph.pieces(Region.ALL, 4 * threads);
        int perPass = Presence.maxSnapshots(graph.vertexCount(), threads, heapBytes / 8);
        for (int first = 0; first < snapshots.size(); first += perPass) {
            Snapshots part = snapshots.batch(first, perPass);
            SpanScan scan = graph.scan(part, SpanScan.Arc.EDGE, false);
            List<SpanCounts> counts = pieces.parallelStream()
                    .map(piece -> {
                        SpanCounts own = new SpanCounts(part.size());
                        scan.scanMarkingEnds(piece, own::add);
                        return own;
                    })
                    .toList();
            report(part, scan.presence(), SpanCounts.sum(counts), receiver);
        }
    }

    private static void report(Snapshots part, Presence presence, SpanCounts edges, Consumer<SnapshotSize> receiver) {
        for (int base = 0; base < part.size(); base += Lanes.MAX_LANES) {
            int lanes = Math.min(Lanes.MAX_LANES, part.size() - base);
            LaneCounts vertices = new LaneCounts();
            for (long mask : presence.lanes(base, lanes)) {
                vertices.add(mask);
            }
            for (int lane = 0; lane < lanes; lane++) {
                receiver.accept(new SnapshotSize(
                        part.time(base + lane), vertices.count(lane), edges.overlapping(base + lane, base + lane + 1)));
            }
        }
    }
}
