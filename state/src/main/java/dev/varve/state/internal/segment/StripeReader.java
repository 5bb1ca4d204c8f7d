package dev.varve.state.internal.segment;

import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.PropertyColumn;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;

/** Reads stripes of one segment in order, one at a time, with ids and labels as a union numbers them. */
final class StripeReader {
    /** Loops over a stripe are cut into calls of this length, so that the JIT need not replace a running method. */
    private static final int ROWS_AT_ONCE = 512;

    private static final int SPARE_BYTES = 1 << 16;

    final ActivityColumns rows;

    /** The current activity in {@link #rows}. */
    int row;

    private final SegmentScan scan;
    private final List<VersionIndex.Stripe> stripes;
    private int loaded;
    private final BlockDecoder decoder;
    private final Buffers buffers;
    private final StripeOrder order;

    /** The position in {@link #order} after the current activity. */
    private int next;

    /** The arrays for one stripe. They take longer to allocate than the stripe takes to decode, so a segment keeps spare ones. */
    static final class Buffers {
        private final ActivityColumns rows = new ActivityColumns();
        private final StripeOrder order = new StripeOrder();
        private byte[] frame = {};
    }

    StripeReader(SegmentScan scan, List<VersionIndex.Stripe> stripes) {
        buffers = scan.segment.spareBuffers.take();
        rows = buffers.rows;
        order = buffers.order;
        order.size = 0;
        this.scan = scan;
        this.stripes = stripes;
        decoder = new BlockDecoder(scan);
        rows.named =
                Stream.generate(PropertyColumn::new).limit(scan.keys.size()).toList();
    }

    /** Moves each reader to its first activity, and returns the indexes of those that have one, in order of activity. */
    static IntHeapPriorityQueue started(StripeReader[] readers) {
        IntHeapPriorityQueue queue = new IntHeapPriorityQueue(readers.length, (a, b) -> {
            int order = readers[a].rows.compare(readers[a].row, readers[b].rows, readers[b].row);
            return order != 0 ? order : a - b;
        });
        for (int i = 0; i < readers.length; i++) {
            if (readers[i].next()) {
                queue.enqueue(i);
            }
        }
        return queue;
    }

    /** Gives up the buffers, once nothing will read them again. They must hold no properties. */
    void release() {
        scan.segment.spareBuffers.giveBack(buffers);
    }

    String fileName() {
        return scan.segment.file.name();
    }

    boolean next() {
        while (next == order.size) {
            if (loaded == stripes.size()) {
                return false;
            }
            load(loaded++);
        }
        row = order.rows[next++];
        return true;
    }

    /** A number that sorts like the current activity's source and target. */
    long pair() {
        return pair(row);
    }

    /**
     * Moves the current activity to a chunk, with those after it whose {@link #pair} is below a limit, as far as they fit.
     * Returns whether there is a next activity.
     */
    boolean moveRun(ActivityChunk chunk, long limit) {
        int from = next - 1;
        int stop = Math.min(order.size, from + ActivityChunk.CAPACITY - chunk.size);
        if (limit == Long.MAX_VALUE || pair(order.rows[stop - 1]) < limit) {
            next = stop;
        }
        while (next < stop && pair(order.rows[next]) < limit) {
            next++;
        }
        chunk.gather(rows, order.rows, from, next - from, scan.needs.weights());
        return next();
    }

    private long pair(int at) {
        return ((long) rows.src[at] << Integer.SIZE) + rows.dst[at];
    }

    /** A source that goes on in another stripe is cut in order of id, perhaps within a pair. */
    private boolean sharesSource(int index) {
        return (index > 0
                        && stripes.get(index - 1).lastSrc()
                                == stripes.get(index).firstSrc())
                || (index + 1 < stripes.size()
                        && stripes.get(index).lastSrc()
                                == stripes.get(index + 1).firstSrc());
    }

    private void load(int index) {
        VersionIndex.Stripe stripe = stripes.get(index);
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the read was interrupted");
        }
        SourceRows bySource = scan.isOfOneSource() ? scan.segment.sourceRows(stripe) : null;
        if (bySource != null) {
            loadSource(bySource);
            return;
        }
        List<VersionIndex.Block> blocks = scan.blocksOf(stripe);
        decode(blocks);
        boolean anyEdge = blocks.get(blocks.size() - 1).firstDst() >= 0;
        TargetOrder targets = anyEdge ? scan.segment.order() : null;
        order.clear(rows.size);
        for (int from = 0; from < rows.size; from += ROWS_AT_ONCE) {
            int before = order.size;
            select(from, Math.min(rows.size, from + ROWS_AT_ONCE));
            if (targets != null) {
                renumber(rows.dst, before, targets.vertices());
            }
            if (!scan.isAsStored()) {
                unite(before, scan.segment.firstSource);
            }
            if (scan.segment.limit != null) {
                dropHidden(before, scan.segment.limit);
            }
        }
        // Blocks come in order of their targets' places, so stable sorts restore the order of ids.
        if (targets != null && (scan.needs.sortedTargets() || sharesSource(index))) {
            order.sortBy(rows.dst, ActivityColumns.NO_TARGET, scan.vertices.apply(scan.vertices.size() - 1));
        }
        if (targets != null || blocks.size() > 1) {
            order.sortBy(rows.src, scan.vertices.apply(stripe.firstSrc()), scan.vertices.apply(stripe.lastSrc()));
        }
        next = 0;
    }

    private void loadSource(SourceRows stripe) {
        stripe.read(scan.firstSrc, rows);
        order.clear(rows.size);
        select(0, rows.size);
        unite(0, 0);
        next = 0;
    }

    private void decode(List<VersionIndex.Block> blocks) {
        int count = 0;
        for (VersionIndex.Block block : blocks) {
            count += block.activities();
        }
        rows.size = 0;
        rows.reserve(count);
        for (PropertyColumn column : rows.named) {
            column.clear(count);
        }
        if (buffers.frame.length == 0 && blocks.size() > 1) {
            buffers.frame = new byte[SPARE_BYTES];
        }
        for (VersionIndex.Block block : blocks) {
            ByteSource in = block.frame().read(scan.segment.file, buffers.frame);
            try {
                decoder.read(in, block.activities(), rows);
            } catch (IndexOutOfBoundsException e) {
                throw in.damaged("a block does not match its index");
            }
        }
        scan.segment.blocksRead.add(blocks.size());
    }

    /** Appends to the order those of some rows that lie in the region's ranges of sources and of time. */
    private void select(int from, int to) {
        long range = scan.until - scan.since;
        int[] kept = order.rows;
        int count = order.size;
        for (int i = from; i < to; i++) {
            // A base has times near the lowest long, so this compares offsets without sign: the sign bit is the borrow.
            long offset = rows.time[i] - scan.since;
            long late = (~range & offset) | ((~range | offset) & (range - offset));
            kept[count] = i;
            count += (int) (~(late | (rows.src[i] - scan.firstSrc) | (scan.lastSrc - rows.src[i])) >>> 63);
        }
        order.size = count;
    }

    private void renumber(int[] column, int from, int[] numbers) {
        for (int i = from; i < order.size; i++) {
            int own = column[order.rows[i]];
            column[order.rows[i]] = own < 0 ? own : numbers[own];
        }
    }

    private void dropHidden(int from, SourceLimit limit) {
        int count = from;
        for (int i = from; i < order.size; i++) {
            int at = order.rows[i];
            order.rows[count] = at;
            count += rows.position[at] < limit.endOf(rows.source[at]) ? 1 : 0;
        }
        order.size = count;
    }

    /** Gives the rows from a position on the union's numbers, and drops those outside the region's sets. */
    private void unite(int from, long firstSource) {
        int count = from;
        for (int i = from; i < order.size; i++) {
            int at = order.rows[i];
            rows.src[at] = scan.vertices.apply(rows.src[at]);
            if (rows.dst[at] != ActivityColumns.NO_TARGET) {
                rows.dst[at] = scan.vertices.apply(rows.dst[at]);
                rows.label[at] = scan.labels.apply(rows.label[at]);
            } else {
                // Format 1 has no labels of vertices, and an arbitrary number in their place.
                boolean labelled = rows.label[at] >= 0 && scan.segment.formatVersion > 1;
                rows.label[at] = labelled ? scan.labels.apply(rows.label[at]) : ActivityColumns.NO_LABEL;
            }
            rows.source[at] += firstSource;
            order.rows[count] = at;
            count += scan.region.isInSets(rows.src[at], rows.dst[at]) ? 1 : 0;
        }
        order.size = count;
    }
}
