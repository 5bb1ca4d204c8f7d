package dev.varve.queryjob;

import dev.varve.algorithms.ResultSink;
import dev.varve.algorithms.step.RowSink;
import dev.varve.algorithms.step.Selection;
import dev.varve.schemas.Snapshots;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A block of one partition's results in one lane, with the values row by row. It is a record of the solution set. */
record ResultBlock(boolean converged, int[] vertices, double[] values) {
    static final int MAX_ROWS = 4096;

    private static final int HEADER = 1 + Integer.BYTES;

    private static final int SNAPSHOT_SHIFT = 46;

    /** A snapshot's rows as blocks; at least one, even if it is empty, to say whether it converged. */
    static List<Envelope> of(int snapshot, int partition, boolean converged, Consumer<RowSink> rows) {
        IntArrayList vertices = new IntArrayList();
        DoubleArrayList values = new DoubleArrayList();
        rows.accept((vertex, row) -> {
            vertices.add(vertex);
            values.addElements(values.size(), row);
        });
        int columns = values.size() / Math.max(1, vertices.size());
        List<Envelope> blocks = new ArrayList<>();
        for (int from = 0; from == 0 || from < vertices.size(); from += MAX_ROWS) {
            int to = Math.min(vertices.size(), from + MAX_ROWS);
            ResultBlock block = new ResultBlock(
                    converged,
                    Arrays.copyOfRange(vertices.elements(), from, to),
                    Arrays.copyOfRange(values.elements(), from * columns, to * columns));
            blocks.add(Envelope.result(key(snapshot, partition, blocks.size()), block.encode()));
        }
        return blocks;
    }

    /** Sorts by snapshot, then partition, then block, and so by time and vertex. */
    static long key(int snapshot, int partition, int block) {
        return (long) snapshot << SNAPSHOT_SHIFT | (long) partition << 31 | block;
    }

    /** @param blocks sorted by key. Each partition has kept its own top rows, which include the overall top rows. */
    static void deliver(Iterator<Envelope> blocks, Snapshots snapshots, Selection selection, ResultSink sink) {
        Deque<Envelope> next = new ArrayDeque<>();
        BooleanSupplier more = () -> !next.isEmpty() || (blocks.hasNext() && next.add(blocks.next()));
        while (more.getAsBoolean()) {
            long snapshot = next.element().key() >>> SNAPSHOT_SHIFT;
            boolean converged = decode(next.element().payload()).converged;
            selection.keepTop(sink.snapshot(snapshots.time((int) snapshot), converged), rows -> {
                while (more.getAsBoolean() && next.element().key() >>> SNAPSHOT_SHIFT == snapshot) {
                    decode(next.remove().payload()).writeTo(rows);
                }
            });
        }
    }

    static ResultBlock decode(byte[] payload) {
        ByteBuffer in = ByteBuffer.wrap(payload).order(ByteOrder.LITTLE_ENDIAN);
        boolean converged = in.get() == 1;
        int[] vertices = new int[in.getInt()];
        double[] values = new double[(in.remaining() - vertices.length * Integer.BYTES) / Double.BYTES];
        in.asIntBuffer().get(vertices);
        in.position(HEADER + vertices.length * Integer.BYTES).asDoubleBuffer().get(values);
        return new ResultBlock(converged, vertices, values);
    }

    void writeTo(RowSink sink) {
        double[] row = new double[values.length / Math.max(1, vertices.length)];
        for (int i = 0; i < vertices.length; i++) {
            System.arraycopy(values, i * row.length, row, 0, row.length);
            sink.accept(vertices[i], row);
        }
    }

    byte[] encode() {
        ByteBuffer out = ByteBuffer.allocate(HEADER + vertices.length * Integer.BYTES + values.length * Double.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
        out.put((byte) (converged ? 1 : 0)).putInt(vertices.length);
        out.asIntBuffer().put(vertices);
        out.position(HEADER + vertices.length * Integer.BYTES).asDoubleBuffer().put(values);
        return out.array();
    }
}
