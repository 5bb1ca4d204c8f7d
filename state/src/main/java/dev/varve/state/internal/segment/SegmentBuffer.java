package dev.varve.state.internal.segment;

import dev.varve.schemas.Activity;
import dev.varve.state.internal.codec.PropertyCodec;
import dev.varve.state.internal.names.DictionaryBuilder;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Collects activities in memory, in any order, and writes them as one segment. */
public final class SegmentBuffer {
    /** Includes two row numbers for sorting. */
    private static final int BYTES_PER_ROW = ActivityColumns.BYTES_PER_ROW + 2 * Integer.BYTES;

    private static final int ROWS_AT_ONCE = 1 << 10;

    private final boolean directed;
    private final DictionaryBuilder vertices = new DictionaryBuilder();
    private final DictionaryBuilder labels = new DictionaryBuilder();
    private ActivityColumns rows = new ActivityColumns();
    private long propertyBytes;

    public SegmentBuffer(boolean directed) {
        this.directed = directed;
    }

    /** An empty buffer with room for as many rows. It reuses the arrays of {@code written} if they are large enough. */
    SegmentBuffer successor(@Nullable SegmentBuffer written) {
        SegmentBuffer next = new SegmentBuffer(directed);
        next.rows = written == null || written.rows.src.length < rows.size ? next.rows : written.rows;
        Arrays.fill(next.rows.properties, null);
        next.rows.size = 0;
        next.rows.reserve(rows.size);
        return next;
    }

    /** What {@link #bytes} would be after one more row, without that row's names and properties. */
    long bytesAfterGrowth() {
        return bytes() + (rows.size < rows.src.length ? 0 : rows.size / 2L * BYTES_PER_ROW);
    }

    /** Activities of one edge or vertex that share an {@link OrderKey} keep the order in which they were added. */
    public void add(Activity activity, long source, long position) {
        rows.reserve(1);
        int row = rows.size++;
        rows.src[row] = vertices.number(activity.src());
        rows.dst[row] = activity.op().isEdge() ? vertices.number(activity.dst()) : ActivityColumns.NO_TARGET;
        boolean labelled = activity.op().isEdge() || !activity.label().isEmpty();
        rows.label[row] = labelled ? labels.number(activity.label()) : ActivityColumns.NO_LABEL;
        rows.op[row] = (byte) activity.op().ordinal();
        rows.time[row] = activity.time();
        rows.seq[row] = activity.seq();
        rows.source[row] = source;
        rows.position[row] = position;
        Double weight = activity.weight();
        rows.weight[row] = weight == null ? Double.NaN : weight;
        byte[] properties = PropertyCodec.encode(activity.properties());
        if (properties != null) {
            rows.properties[row] = properties;
            propertyBytes += properties.length + 24;
        }
    }

    public int size() {
        return rows.size;
    }

    /** About how much heap the buffer takes. */
    public long bytes() {
        return (long) rows.src.length * BYTES_PER_ROW + vertices.bytes() + labels.bytes() + propertyBytes;
    }

    /** Writes the segment. The buffer cannot be used afterwards. */
    public void writeTo(Path path, Grid grid) throws IOException {
        try (SegmentWriter writer = new SegmentWriter(path, grid)) {
            renumber(vertices.writeSorted(writer.vertices), labels.writeSorted(writer.labels));
            int[] order = RowSorter.sort(RowSorter.sort(RowSorter.identity(rows.size), rows.dst), rows.src);
            sortPairs(order);
            ActivityColumns sorted = new ActivityColumns();
            for (int from = 0; from < order.length; from += ROWS_AT_ONCE) {
                sorted.gather(rows, order, from, Math.min(order.length, from + ROWS_AT_ONCE));
                for (int row = 0; row < sorted.size; row++) {
                    writer.add(sorted, row);
                }
            }
            writer.finish();
        }
    }

    private void renumber(int[] vertexPlaces, int[] labelPlaces) {
        for (int row = 0; row < rows.size; row++) {
            int src = vertexPlaces[rows.src[row]];
            int dst = rows.dst[row] == ActivityColumns.NO_TARGET ? rows.dst[row] : vertexPlaces[rows.dst[row]];
            boolean swap = EdgeOwner.isTarget(directed, src, dst);
            rows.src[row] = swap ? dst : src;
            rows.dst[row] = swap ? src : dst;
            rows.label[row] = rows.label[row] < 0 ? ActivityColumns.NO_LABEL : labelPlaces[rows.label[row]];
        }
    }

    /** Only rows with the same two ends need comparing. */
    private void sortPairs(int[] order) {
        for (int i = 1, first = 0; i <= order.length; i++) {
            if (i == order.length || !rows.samePair(order[i], order[first])) {
                if (i - first > 1) {
                    IntArrays.quickSort(order, first, i, this::compareStably);
                }
                first = i;
            }
        }
    }

    private int compareStably(int row, int other) {
        int order = rows.compare(row, rows, other);
        return order != 0 ? order : row - other;
    }
}
