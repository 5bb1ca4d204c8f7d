package dev.varve.state.internal.replay;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.segment.Region;
import java.util.Objects;

/** Reads a batch of snapshots edge by edge, with masks of lanes. Threads may scan different regions at once. */
public final class BatchScan {
    private final SpanScan spans;
    private final int lanes;

    BatchScan(NarrowedHistory history, Snapshots batch) {
        lanes = Objects.checkIndex(batch.size(), Lanes.MAX_LANES + 1);
        spans = new SpanScan(history, batch, SpanScan.Arc.WEIGHTED_EDGE, true);
    }

    /** For each vertex, the lanes in which it exists; see {@link SpanScan#presence}. */
    public long[] presence() {
        return spans.presence().lanes(0, lanes);
    }

    public void scan(Region region, EdgeSink sink) {
        spans.scanMarkingEnds(region, chunk -> {
            long held = 0;
            for (int i = 0; i < chunk.size; i++) {
                held |= Spans.lanes(chunk.span[i], 0, lanes);
                if (i + 1 == chunk.size || !Spans.continuesArc(chunk.span[i + 1])) {
                    sink.accept(chunk.src[i], chunk.dst[i], chunk.label[i], held, chunk.weight(i));
                    held = 0;
                }
            }
        });
    }

    public void scanPairs(Region region, PairSink sink) {
        PairMerger pairs = new PairMerger(sink);
        scan(region, pairs);
        pairs.flush();
    }
}
