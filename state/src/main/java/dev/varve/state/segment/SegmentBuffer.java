package dev.varve.state.segment;

import dev.varve.schemas.Activity;
import dev.varve.state.codec.PropertyCodec;
import dev.varve.state.names.NameTable;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.nio.file.Path;

/** Collects activities in memory, in any order, and writes them as one segment. */
public final class SegmentBuffer {
    /** While sorting: two row numbers. */
    private static final int SORT_BYTES_FOR_EACH = 2 * Integer.BYTES;

    private final boolean directed;
    private final ActivityColumns rows = new ActivityColumns();
    private final NameTable vertices = new NameTable();
    private final NameTable labels = new NameTable();
    private long propertyBytes;

    public SegmentBuffer(boolean directed) {
        this.directed = directed;
    }

    /** Activities of one edge or vertex that share a {@link Turn} keep the order in which they were added. */
    public void add(Activity activity, long source, long position) {
        rows.reserve(1);
        int row = rows.size++;
        rows.src[row] = vertices.number(activity.src());
        rows.dst[row] = activity.op().isEdge() ? vertices.number(activity.dst()) : ActivityColumns.NO_TARGET;
        rows.label[row] = labels.number(activity.label());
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
        long forEach = ActivityColumns.BYTES_FOR_EACH + SORT_BYTES_FOR_EACH;
        return rows.src.length * forEach + vertices.bytes() + labels.bytes() + propertyBytes;
    }

    /** Writes the segment. The buffer cannot be used afterwards. */
    public void writeTo(Path path, Grid grid) throws IOException {
        try (SegmentWriter writer = new SegmentWriter(path, grid)) {
            renumber(vertices.writeSorted(writer.vertices), labels.writeSorted(writer.labels));
            int[] order = RowOrder.sort(RowOrder.sort(RowOrder.identity(rows.size), rows.dst), rows.src);
            sortPairs(order);
            for (int row : order) {
                writer.add(rows, row);
            }
            writer.finish();
        }
    }

    private void renumber(int[] vertexPlaces, int[] labelPlaces) {
        for (int row = 0; row < rows.size; row++) {
            int src = vertexPlaces[rows.src[row]];
            int dst = rows.dst[row] == ActivityColumns.NO_TARGET ? rows.dst[row] : vertexPlaces[rows.dst[row]];
            boolean turned = !directed && dst != ActivityColumns.NO_TARGET && dst < src;
            rows.src[row] = turned ? dst : src;
            rows.dst[row] = turned ? src : dst;
            rows.label[row] = labelPlaces[rows.label[row]];
        }
    }

    /** Only rows with the same two ends need comparing. */
    private void sortPairs(int[] order) {
        for (int i = 1, first = 0; i <= order.length; i++) {
            if (i == order.length
                    || rows.src[order[i]] != rows.src[order[first]]
                    || rows.dst[order[i]] != rows.dst[order[first]]) {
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
