package dev.varve.state.segment;

import dev.varve.schemas.Op;
import dev.varve.state.codec.ByteSink;
import dev.varve.state.codec.FramedFile;
import dev.varve.state.names.DictionaryWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Writes a segment: first both dictionaries, then activities in the segment's order. */
final class SegmentWriter implements AutoCloseable {
    private static final int PROPERTY_BYTES_FOR_EACH = 64;

    final DictionaryWriter vertices;
    final DictionaryWriter labels;

    private final FramedFile file;
    private final Grid grid;
    private final ActivityColumns stripe = new ActivityColumns();
    private final List<VersionIndex.Stripe> stripes = new ArrayList<>();
    private final BlockCodec codec = new BlockCodec();
    private final ByteSink bytes = new ByteSink();
    private long propertyBytes;
    private long activities;
    private long edges;
    private long vertexRemovals;
    private long firstTime = Long.MAX_VALUE;
    private long lastTime = Long.MIN_VALUE;

    SegmentWriter(Path path, Grid grid) throws IOException {
        this.grid = grid;
        file = new FramedFile(path, Segment.KIND);
        vertices = new DictionaryWriter(file);
        labels = new DictionaryWriter(file);
    }

    void add(ActivityColumns from, int row) throws IOException {
        stripe.add(from, row);
        byte[] properties = from.properties[row];
        propertyBytes += properties == null ? 0 : properties.length;
        if (stripe.size == grid.stripeActivities()
                || propertyBytes > (long) PROPERTY_BYTES_FOR_EACH * grid.stripeActivities()) {
            endStripe();
        }
    }

    void finish() throws IOException {
        if (stripe.size > 0) {
            endStripe();
        }
        ByteSink root = new ByteSink();
        new SegmentSummary(activities, edges, vertexRemovals, firstTime, lastTime).writeTo(root);
        vertices.finish(root);
        labels.finish(root);
        new VersionIndex(stripes).writeTo(root);
        file.finish(root);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void endStripe() throws IOException {
        // Column 0 holds the vertex operations.
        int width = (vertices.size() - 1) / grid.columns() + 1;
        int[] columns = new int[stripe.size];
        for (int row = 0; row < stripe.size; row++) {
            columns[row] = Math.floorDiv(stripe.dst[row], width) + 1;
        }
        Buckets byColumn = Buckets.of(columns, stripe.size, 0, grid.columns() + 1);
        List<VersionIndex.Block> blocks = new ArrayList<>();
        for (int column = 0; column <= grid.columns(); column++) {
            if (byColumn.start(column) < byColumn.start(column + 1)) {
                blocks.add(writeBlock(byColumn.rows(), byColumn.start(column), byColumn.start(column + 1)));
            }
        }
        stripes.add(new VersionIndex.Stripe(stripe.src[0], stripe.src[stripe.size - 1], blocks));
        activities += stripe.size;
        stripe.size = 0;
        propertyBytes = 0;
    }

    private VersionIndex.Block writeBlock(int[] order, int from, int to) throws IOException {
        int firstDst = Integer.MAX_VALUE;
        int lastDst = Integer.MIN_VALUE;
        long earliest = Long.MAX_VALUE;
        for (int i = from; i < to; i++) {
            int row = order[i];
            firstDst = Math.min(firstDst, stripe.dst[row]);
            lastDst = Math.max(lastDst, stripe.dst[row]);
            earliest = Math.min(earliest, stripe.time[row]);
            lastTime = Math.max(lastTime, stripe.time[row]);
            if (stripe.op[row] == Op.REMOVE_VERTEX.ordinal()) {
                vertexRemovals++;
            } else if (stripe.dst[row] != ActivityColumns.NO_TARGET
                    && !(i > from && stripe.sameEdge(row, order[i - 1]))) {
                edges++;
            }
        }
        firstTime = Math.min(firstTime, earliest);
        bytes.clear();
        codec.write(stripe, order, from, to, bytes);
        return new VersionIndex.Block(file.append(bytes), to - from, firstDst, lastDst, earliest);
    }
}
