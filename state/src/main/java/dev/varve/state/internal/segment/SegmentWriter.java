package dev.varve.state.internal.segment;

import dev.varve.schemas.Op;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.Frame;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.codec.PropertyBlock;
import dev.varve.state.internal.names.DictionaryWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a segment: first both dictionaries, then activities in the segment's order. */
final class SegmentWriter implements AutoCloseable {
    private static final int PROPERTY_BYTES_PER_ROW = 64;

    final DictionaryWriter vertices;
    final DictionaryWriter labels;

    private final FramedFile file;
    private final Grid grid;
    private final List<Slice> slices;
    private final PropertyIndex.Writer properties;
    private final SchemaCounter schema = new SchemaCounter();
    private final BlockCodec codec = new BlockCodec();
    private final ByteSink bytes = new ByteSink();
    private @Nullable TargetOrder order;
    private int[] columnStarts = {};
    private long activities;
    private long edges;
    private long vertexRemovals;
    private long firstTime = Long.MAX_VALUE;
    private long lastTime = Long.MIN_VALUE;

    private static final class Slice {
        final ActivityColumns stripe = new ActivityColumns();
        final List<VersionIndex.Stripe> written = new ArrayList<>();
        long propertyBytes;
    }

    SegmentWriter(Path path, Grid grid) throws IOException {
        this.grid = grid;
        file = new FramedFile(path, Segment.KIND);
        vertices = new DictionaryWriter(file);
        labels = new DictionaryWriter(file);
        properties = new PropertyIndex.Writer(file);
        slices = Stream.generate(Slice::new).limit(grid.sliceEnds().length + 1L).toList();
    }

    /**
     * Sets the order of targets, and cuts the columns so that each has about as many activities. Without this call,
     * targets keep the dictionary's order, and each column has as many vertices.
     *
     * @param targets the vertex in each place, or null for the dictionary's order
     * @param load how many activities have each vertex as their target
     */
    void arrange(int @Nullable [] targets, IntUnaryOperator load) {
        order = targets == null ? null : TargetOrder.of(targets, vertices.size());
        int places = targets == null ? vertices.size() : targets.length;
        IntUnaryOperator loadAt = targets == null ? load : place -> load.applyAsInt(targets[place]);
        long total = IntStream.range(0, places).map(loadAt).asLongStream().sum();
        IntArrayList starts = IntArrayList.of(0);
        long before = 0;
        for (int place = 0; place < places; before += loadAt.applyAsInt(place++)) {
            if (place > 0 && starts.size() < grid.columns() && before * grid.columns() >= total * starts.size()) {
                starts.add(place);
            }
        }
        columnStarts = starts.toIntArray();
    }

    void add(ActivityColumns from, int row) throws IOException {
        int found = slices.size() == 1 ? 0 : Arrays.binarySearch(grid.sliceEnds(), from.time[row]);
        Slice slice = slices.get(found >= 0 ? found : -found - 1);
        ActivityColumns stripe = slice.stripe;
        // A full stripe is extended by up to half to finish its source, so that most vertices lie in one stripe.
        int full = grid.stripeActivities();
        if ((stripe.size >= full && (from.src[row] != stripe.src[stripe.size - 1] || stripe.size >= full * 3 / 2))
                || slice.propertyBytes > (long) PROPERTY_BYTES_PER_ROW * full) {
            endStripe(slice);
        }
        stripe.add(from, row);
        byte[] given = from.properties[row];
        slice.propertyBytes += given == null ? 0 : given.length;
    }

    void finish() throws IOException {
        for (Slice slice : slices) {
            endStripe(slice);
        }
        ByteSink root = new ByteSink();
        new SegmentSummary(activities, edges, vertexRemovals, firstTime, lastTime).writeTo(root);
        vertices.finish(root);
        labels.finish(root);
        root.putList(order == null ? List.of() : order.writeTo(file), Frame::writeTo);
        root.putList(IntArrayList.wrap(columnStarts), (start, out) -> out.putUnsigned(start));
        root.putList(slices, (slice, out) -> new VersionIndex(slice.written).writeTo(out));
        properties.finish(root);
        file.append(schema.encode()).writeTo(root);
        file.finish(root);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void endStripe(Slice slice) throws IOException {
        ActivityColumns stripe = slice.stripe;
        if (columnStarts.length == 0) {
            arrange(null, vertex -> 1);
        }
        if (stripe.size == 0) {
            return;
        }
        int[] rows = RowSorter.identity(stripe.size);
        int[] columns = new int[stripe.size];
        for (int row = 0; row < stripe.size; row++) {
            if (order != null && stripe.dst[row] != ActivityColumns.NO_TARGET) {
                stripe.dst[row] = order.places()[stripe.dst[row]];
            }
            // Vertex operations get the column -1.
            columns[row] = Segment.column(columnStarts, stripe.dst[row]);
        }
        rows = RowSorter.sort(
                order == null ? rows : RowSorter.sort(RowSorter.sort(rows, stripe.dst), stripe.src), columns);
        List<VersionIndex.Block> blocks = new ArrayList<>();
        for (int i = 0, first = 0; i < rows.length; i++) {
            if (i + 1 == rows.length || columns[rows[i + 1]] != columns[rows[i]]) {
                blocks.add(writeBlock(stripe, rows, first, i + 1));
                first = i + 1;
            }
        }
        slice.written.add(new VersionIndex.Stripe(stripe.src[0], stripe.src[stripe.size - 1], blocks));
        activities += stripe.size;
        stripe.size = 0;
        slice.propertyBytes = 0;
    }

    private VersionIndex.Block writeBlock(ActivityColumns stripe, int[] rows, int from, int to) throws IOException {
        int firstDst = Integer.MAX_VALUE;
        int lastDst = Integer.MIN_VALUE;
        long earliest = Long.MAX_VALUE;
        long latest = Long.MIN_VALUE;
        for (int i = from; i < to; i++) {
            int row = rows[i];
            firstDst = Math.min(firstDst, stripe.dst[row]);
            lastDst = Math.max(lastDst, stripe.dst[row]);
            earliest = Math.min(earliest, stripe.time[row]);
            latest = Math.max(latest, stripe.time[row]);
            if (stripe.op[row] == Op.ADD_EDGE.ordinal()) {
                schema.addContact(stripe.weight[row]);
            }
            if (stripe.op[row] == Op.REMOVE_VERTEX.ordinal()) {
                vertexRemovals++;
            } else if (stripe.dst[row] != ActivityColumns.NO_TARGET
                    && !(i > from && stripe.sameEdge(row, rows[i - 1]))) {
                edges++;
            }
        }
        firstTime = Math.min(firstTime, earliest);
        lastTime = Math.max(lastTime, latest);
        bytes.clear();
        codec.write(stripe, rows, from, to, bytes);
        writeProperties(stripe, rows, from, to);
        return new VersionIndex.Block(file.append(bytes), to - from, firstDst, lastDst, earliest, latest);
    }

    /** A sort run is about to be merged, so its labels and properties are neither counted nor indexed. */
    private void writeProperties(ActivityColumns stripe, int[] rows, int from, int to) throws IOException {
        boolean indexed = !grid.equals(Grid.SEQUENTIAL);
        boolean ofEdges = stripe.dst[rows[from]] != ActivityColumns.NO_TARGET;
        PropertyBlock block = new PropertyBlock();
        IntArrayList owners = new IntArrayList();
        for (int i = from, runStart = from; i < to; i++) {
            byte[] given = stripe.properties[rows[i]];
            if (given != null) {
                block.add(given);
                owners.add(stripe.src[rows[i]]);
            }
            if (indexed && (i + 1 == to || stripe.label[rows[i + 1]] != stripe.label[rows[i]])) {
                schema.addLabel(ofEdges, stripe.label[rows[i]], i + 1 - runStart);
                runStart = i + 1;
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
