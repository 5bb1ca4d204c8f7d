package dev.varve.state.internal.segment;

import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.PropertyColumn;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads stripes of one segment in order, one at a time, with ids and labels as a union numbers them. */
final class StripeReader {
    /** Keeps the loop in {@link #load} short. A long one makes the JIT compile all its callees in every command. */
    private static final int ROWS_AT_ONCE = 512;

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
        rows.named =
                Stream.generate(PropertyColumn::new).limit(scan.keys.size()).toList();
    }

    String fileName() {
        return scan.segment.file.name();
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
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the read was interrupted");
        }
        TargetOrder targets = decode(stripe) ? scan.segment.order() : null;
        int[] kept = new int[rows.size];
        int count = 0;
        for (int from = 0; from < rows.size; from += ROWS_AT_ONCE) {
            count = renumber(from, Math.min(rows.size, from + ROWS_AT_ONCE), targets, kept, count);
        }
        // Blocks come in order of their targets' places, so stable sorts restore the order of ids.
        order = Arrays.copyOf(kept, count);
        order = RowSorter.sort(targets == null ? order : RowSorter.sort(order, rows.dst), rows.src);
        next = 0;
    }

    /** Returns whether there are any edges. */
    private boolean decode(VersionIndex.Stripe stripe) {
        rows.size = 0;
        List<VersionIndex.Block> blocks =
                stripe.blocks().stream().filter(scan::needs).toList();
        int count = blocks.stream().mapToInt(VersionIndex.Block::activities).sum();
        rows.reserve(count);
        for (PropertyColumn column : rows.named) {
            column.clear(count);
        }
        boolean edges = false;
        for (VersionIndex.Block block : blocks) {
            ByteSource in = block.frame().read(scan.segment.file);
            try {
                codec.read(in, block.activities(), scan, rows);
            } catch (IndexOutOfBoundsException e) {
                throw in.damaged("a block does not match its index");
            }
            scan.segment.blocksRead.increment();
            edges |= block.firstDst() >= 0;
        }
        return edges;
    }

    /** Renumbers rows, appends those in the region to {@code kept}, and returns the new size of {@code kept}. */
    private int renumber(int from, int to, @Nullable TargetOrder targets, int[] kept, int keptBefore) {
        int count = keptBefore;
        for (int i = from; i < to; i++) {
            int dst = rows.dst[i];
            rows.src[i] = scan.vertices.apply(rows.src[i]);
            if (rows.src[i] < scan.region.srcFrom() || rows.src[i] >= scan.region.srcTo()) {
                continue;
            }
            if (dst != ActivityColumns.NO_TARGET) {
                rows.dst[i] = scan.vertices.apply(targets == null ? dst : targets.vertices()[dst]);
                rows.label[i] = scan.labels.apply(rows.label[i]);
            } else {
                // Format 1 has no labels of vertices, and an arbitrary number in their place.
                boolean labelled = rows.label[i] >= 0 && scan.segment.formatVersion > 1;
                rows.label[i] = labelled ? scan.labels.apply(rows.label[i]) : ActivityColumns.NO_LABEL;
            }
            rows.source[i] += scan.segment.firstSource;
            kept[count] = i;
            count += scan.region.holds(rows.src[i], rows.dst[i], rows.time[i]) ? 1 : 0;
        }
        return count;
    }
}
