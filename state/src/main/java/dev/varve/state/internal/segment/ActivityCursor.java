package dev.varve.state.internal.segment;

import static java.util.Objects.requireNonNull;

import dev.varve.schemas.Op;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.PropertyCodec;
import dev.varve.state.internal.codec.PropertyColumn;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.io.IOException;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Steps through the activities of several segments, by source, target, label and then {@link OrderKey}. */
public final class ActivityCursor {
    private static final Op[] OPS = Op.values();

    private final StripeReader[] readers;
    private final IntHeapPriorityQueue queue;
    private @Nullable StripeReader current;
    private ActivityColumns rows = new ActivityColumns();
    private int row;

    ActivityCursor(List<StripeReader> readers) {
        this.readers = readers.toArray(new StripeReader[0]);
        queue = StripeReader.started(this.readers);
    }

    /** Moves to the next activity, which at the start is the first. Returns false at the end. */
    public boolean next() {
        if (current != null) {
            if (!current.next()) {
                queue.dequeueInt();
            } else if (queue.size() > 1) {
                queue.changed();
            } else {
                row = current.row;
                return true;
            }
        }
        current = queue.isEmpty() ? null : readers[queue.firstInt()];
        if (current == null) {
            return false;
        }
        rows = current.rows;
        row = current.row;
        return true;
    }

    public int src() {
        return rows.src[row];
    }

    /** Negative for a vertex operation. */
    public int dst() {
        return rows.dst[row];
    }

    /** Negative for a vertex operation that gives no label. */
    public int label() {
        return rows.label[row];
    }

    public Op op() {
        return OPS[rows.op[row]];
    }

    public long time() {
        return rows.time[row];
    }

    public OrderKey orderKey() {
        return new OrderKey(rows.time[row], rows.seq[row], rows.source[row], rows.position[row]);
    }

    /** NaN if none is given. */
    public double weight() {
        return rows.weight[row];
    }

    /** Empty unless the region asks for properties. */
    public Map<String, @Nullable Object> properties() {
        byte[] bytes = rows.properties[row];
        if (bytes == null) {
            return Map.of();
        }
        return PropertyCodec.read(new ByteSource(bytes, requireNonNull(current).fileName()));
    }

    /** The property at an index of the region's {@link Region#columns}. The activity's value is at its {@link #row}. */
    public PropertyColumn column(int index) {
        return rows.named.get(index);
    }

    public int row() {
        return row;
    }

    /** Returns a vertex's sorted labels with one more, without modifying them. An empty label adds none. */
    public static List<String> withLabel(List<String> labels, String label) {
        return label.isEmpty() || labels.contains(label)
                ? labels
                : Stream.concat(labels.stream(), Stream.of(label)).sorted().toList();
    }

    /** Returns {@code old} with the activity's properties merged in, without modifying {@code old}. */
    public Map<String, Object> mergedInto(Map<String, Object> old) {
        if (rows.properties[row] == null) {
            return old;
        }
        Map<String, Object> merged = new TreeMap<>(old);
        properties().forEach((key, value) -> merged.compute(key, (same, previous) -> value));
        return Collections.unmodifiableMap(merged);
    }

    /** Adds the activity's ids and its label to two sets. */
    public void markNames(BitSet vertices, BitSet labels) {
        vertices.set(src());
        vertices.set(dst() < 0 ? src() : dst());
        if (label() >= 0) {
            labels.set(label());
        }
    }

    void copyTo(ActivityColumns others) {
        others.add(rows, row);
    }

    void copyTo(SegmentWriter writer) throws IOException {
        writer.add(rows, row);
    }
}
