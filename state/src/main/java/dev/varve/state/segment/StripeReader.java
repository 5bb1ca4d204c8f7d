package dev.varve.state.segment;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/** Reads stripes of one segment in order, one at a time, with ids and labels as a union numbers them. */
final class StripeReader {
    final ActivityColumns rows = new ActivityColumns();
    /** The current activity in {@link #rows}. */
    int row;

    private final SegmentScan scan;
    private final Iterator<VersionIndex.Stripe> stripes;
    private final BlockCodec codec = new BlockCodec();
    private int[] order = {};
    private int next;

    StripeReader(SegmentScan scan, Iterator<VersionIndex.Stripe> stripes) {
        this.scan = scan;
        this.stripes = stripes;
    }

    boolean next() {
        while (next == order.length) {
            if (!stripes.hasNext()) {
                return false;
            }
            load(stripes.next());
        }
        row = order[next++];
        return true;
    }

    private void load(VersionIndex.Stripe stripe) {
        Segment segment = scan.segment;
        rows.size = 0;
        List<VersionIndex.Block> blocks =
                stripe.blocks().stream().filter(scan::needs).toList();
        rows.reserve(blocks.stream().mapToInt(VersionIndex.Block::activities).sum());
        boolean edges = false;
        for (VersionIndex.Block block : blocks) {
            codec.read(block.frame().read(segment.file), block.activities(), scan.region.withProperties(), rows);
            segment.blocksRead.increment();
            edges |= block.firstDst() >= 0;
        }
        TargetOrder targets = edges ? segment.order() : null;
        int[] kept = new int[rows.size];
        int count = 0;
        for (int i = 0; i < rows.size; i++) {
            int dst = rows.dst[i];
            rows.src[i] = scan.vertices.apply(rows.src[i]);
            rows.dst[i] = dst == ActivityColumns.NO_TARGET
                    ? dst
                    : scan.vertices.apply(targets == null ? dst : targets.vertices()[dst]);
            rows.label[i] = scan.labels.apply(rows.label[i]);
            rows.source[i] += segment.firstSource;
            kept[count] = i;
            count += scan.region.holds(rows.src[i], rows.dst[i], rows.time[i]) ? 1 : 0;
        }
        // Blocks come in order of their targets' places, so stable sorts restore the order of ids.
        order = Arrays.copyOf(kept, count);
        order = RowOrder.sort(targets == null ? order : RowOrder.sort(order, rows.dst), rows.src);
        next = 0;
    }
}
