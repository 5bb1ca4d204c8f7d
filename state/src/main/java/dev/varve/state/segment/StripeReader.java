package dev.varve.state.segment;

import dev.varve.state.names.Renumbering;
import java.util.Iterator;

/** Reads a region of one segment in order, a stripe at a time, with ids and labels as a union numbers them. */
final class StripeReader {
    final ActivityColumns rows = new ActivityColumns();
    /** The current activity in {@link #rows}. */
    int row;

    private final Segment segment;
    private final Renumbering vertices;
    private final Renumbering labels;
    private final Region region;
    private final int ownDstFrom;
    private final int ownDstTo;
    private final Iterator<VersionIndex.Stripe> stripes;
    private final BlockCodec codec = new BlockCodec();
    private int[] order = {};
    private int next;
    private int end;

    StripeReader(Segment segment, Renumbering vertices, Renumbering labels, Region region) {
        this.segment = segment;
        this.vertices = vertices;
        this.labels = labels;
        this.region = region;
        ownDstFrom = region.dstFrom() < 0 ? region.dstFrom() : vertices.ceiling(region.dstFrom());
        ownDstTo = vertices.ceiling(region.dstTo());
        stripes = segment.index
                .stripesOf(vertices.ceiling(region.srcFrom()), vertices.ceiling(region.srcTo()))
                .iterator();
    }

    boolean next() {
        while (next == end) {
            if (!stripes.hasNext()) {
                return false;
            }
            load(stripes.next());
        }
        row = order[next++];
        return true;
    }

    private void load(VersionIndex.Stripe stripe) {
        rows.size = 0;
        for (VersionIndex.Block block : stripe.blocks()) {
            if (block.lastDst() >= ownDstFrom && block.firstDst() < ownDstTo && block.firstTime() <= region.until()) {
                codec.read(block.frame().read(segment.file), block.activities(), region.withProperties(), rows);
            }
        }
        // Blocks come in order of target, so a stable sort by source restores the segment's order.
        order = Buckets.of(rows.src, rows.size, stripe.firstSrc(), stripe.lastSrc() - stripe.firstSrc() + 1)
                .rows();
        for (int i = 0; i < rows.size; i++) {
            rows.src[i] = vertices.apply(rows.src[i]);
            rows.dst[i] = rows.dst[i] == ActivityColumns.NO_TARGET ? rows.dst[i] : vertices.apply(rows.dst[i]);
            rows.label[i] = labels.apply(rows.label[i]);
            rows.source[i] += segment.firstSource;
        }
        next = 0;
        end = 0;
        for (int each : order) {
            int src = rows.src[each];
            int dst = rows.dst[each];
            if (src >= region.srcFrom() && src < region.srcTo() && dst >= region.dstFrom() && dst < region.dstTo()) {
                order[end++] = each;
            }
        }
    }
}
