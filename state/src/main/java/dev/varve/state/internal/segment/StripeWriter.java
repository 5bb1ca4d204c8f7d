package dev.varve.state.internal.segment;

import dev.varve.schemas.Op;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.codec.PropertyBlock;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts sorted stripes into blocks, appends them to a segment's file, and keeps the segment's statistics and property index. */
final class StripeWriter {
    private static final int BIN_BITS = 12;

    private final FramedFile file;
    private final boolean indexed;
    private final PropertyIndex.Writer properties;
    private final SchemaCounter schema = new SchemaCounter();
    private final BlockEncoder codec = new BlockEncoder();
    private final ByteSink bytes = new ByteSink();
    private final StripeOrder rows = new StripeOrder();
    private int[] columns = {};
    private @Nullable TargetOrder order;

    /** The first place of each column, and then a place beyond all. */
    private int[] columnStarts = {};

    /** The column of each place that is a multiple of two to the power of {@link #shift}. */
    private int[] columnOfBin = {};

    private int shift;
    private long activities;
    private long edges;
    private long vertexRemovals;
    private long firstTime = Long.MAX_VALUE;
    private long lastTime = Long.MIN_VALUE;

    /** Keeps the reads that fill the cache from being dropped. */
    @SuppressWarnings("UnusedVariable")
    private long fetched;

    /** @param indexed false for a sort run, whose labels and properties are neither counted nor indexed */
    StripeWriter(FramedFile file, boolean indexed) {
        this.file = file;
        this.indexed = indexed;
        properties = new PropertyIndex.Writer(file);
    }

    /** @param starts the first place of each column */
    void arrange(@Nullable TargetOrder targets, int[] starts, int places) {
        order = targets;
        columnStarts = Arrays.copyOf(starts, starts.length + 1);
        columnStarts[starts.length] = Integer.MAX_VALUE;
        shift = Math.max(0, Integer.SIZE - Integer.numberOfLeadingZeros(places) - BIN_BITS);
        columnOfBin = new int[(places >> shift) + 1];
        for (int bin = 0; bin < columnOfBin.length; bin++) {
            columnOfBin[bin] = Segment.column(starts, bin << shift);
        }
    }

    /** Writes a stripe, whose targets it may overwrite. */
    VersionIndex.Stripe write(ActivityColumns stripe) throws IOException {
        fetched = stripe.prefetch();
        rows.clear(stripe.size);
        rows.size = stripe.size;
        columns = columns.length < stripe.size ? new int[rows.rows.length] : columns;
        int lastPlace = findColumns(stripe);
        if (order != null) {
            rows.sortBy(stripe.dst, ActivityColumns.NO_TARGET, lastPlace);
            rows.sortBy(stripe.src, stripe.src[0], stripe.src[stripe.size - 1]);
        }
        rows.sortBy(columns, -1, columnStarts.length - 2);
        List<VersionIndex.Block> blocks = new ArrayList<>();
        for (int from = 0, to; from < stripe.size; from = to) {
            to = endOfBlock(from);
            blocks.add(writeBlock(stripe, rows.rows, from, to));
        }
        activities += stripe.size;
        return new VersionIndex.Stripe(stripe.src[0], stripe.src[stripe.size - 1], blocks);
    }

    SegmentSummary summary() {
        return new SegmentSummary(activities, edges, vertexRemovals, firstTime, lastTime);
    }

    /** Adds the index of properties and the counts to the file's root. */
    void finish(ByteSink root) throws IOException {
        properties.finish(root);
        file.append(schema.encode()).writeTo(root);
    }

    /** Turns targets into their places, and returns the highest. Vertex operations get the column -1. */
    private int findColumns(ActivityColumns stripe) {
        int[] places = order == null ? null : order.places();
        int last = 0;
        for (int row = 0; row < stripe.size; row++) {
            int place = places == null || stripe.dst[row] < 0 ? stripe.dst[row] : places[stripe.dst[row]];
            int column = place < 0 ? -1 : columnOfBin[place >> shift];
            while (columnStarts[column + 1] <= place) {
                column++;
            }
            stripe.dst[row] = place;
            columns[row] = column;
            rows.rows[row] = row;
            last = Math.max(last, place);
        }
        return last;
    }

    private int endOfBlock(int from) {
        int to = from + 1;
        while (to < rows.size && columns[rows.rows[to]] == columns[rows.rows[from]]) {
            to++;
        }
        return to;
    }

    private VersionIndex.Block writeBlock(ActivityColumns stripe, int[] sorted, int from, int to) throws IOException {
        int firstDst = Integer.MAX_VALUE;
        int lastDst = Integer.MIN_VALUE;
        long earliest = Long.MAX_VALUE;
        long latest = Long.MIN_VALUE;
        boolean anyProperties = false;
        for (int i = from; i < to; i++) {
            int row = sorted[i];
            firstDst = Math.min(firstDst, stripe.dst[row]);
            lastDst = Math.max(lastDst, stripe.dst[row]);
            earliest = Math.min(earliest, stripe.time[row]);
            latest = Math.max(latest, stripe.time[row]);
            anyProperties |= stripe.properties[row] != null;
            schema.addActivity(stripe.op[row], stripe.weight[row]);
            vertexRemovals += stripe.op[row] == Op.REMOVE_VERTEX.ordinal() ? 1 : 0;
        }
        firstTime = Math.min(firstTime, earliest);
        lastTime = Math.max(lastTime, latest);
        bytes.clear();
        int distinct = codec.write(stripe, sorted, from, to, bytes);
        edges += firstDst < 0 ? 0 : distinct;
        if (indexed) {
            countLabels(stripe, sorted, from, to, firstDst >= 0);
        }
        if (anyProperties) {
            writeProperties(stripe, sorted, from, to, firstDst >= 0);
        }
        return new VersionIndex.Block(file.append(bytes), to - from, firstDst, lastDst, earliest, latest);
    }

    private void countLabels(ActivityColumns stripe, int[] sorted, int from, int to, boolean ofEdges) {
        for (int i = from, runStart = from; i < to; i++) {
            if (i + 1 == to || stripe.label[sorted[i + 1]] != stripe.label[sorted[i]]) {
                schema.addLabel(ofEdges, stripe.label[sorted[i]], i + 1 - runStart);
                runStart = i + 1;
            }
        }
    }

    private void writeProperties(ActivityColumns stripe, int[] sorted, int from, int to, boolean ofEdges)
            throws IOException {
        PropertyBlock block = new PropertyBlock();
        IntArrayList owners = new IntArrayList();
        for (int i = from; i < to; i++) {
            byte[] given = stripe.properties[sorted[i]];
            if (given != null) {
                block.add(given);
                owners.add(stripe.src[sorted[i]]);
            }
        }
        if (indexed) {
            block.forEach((row, key, value) -> {
                properties.add(owners.getInt(row), ofEdges, key, value);
                schema.addProperty(ofEdges, key, value);
            });
            properties.endRunIfFull();
        }
        block.writeTo(bytes);
    }
}
