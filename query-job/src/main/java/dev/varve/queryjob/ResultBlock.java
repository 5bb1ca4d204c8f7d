package dev.varve.queryjob;

import dev.varve.algorithms.step.RowSink;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Some of one partition's results in one lane: a record of the solution set. The values go row by row. */
record ResultBlock(boolean converged, int[] vertices, double[] values) {
    static final int MOST_ROWS = 4096;

    private static final int HEADER = 1 + Integer.BYTES;

    /** Sorts by lane, then partition, then block, and so by lane and vertex. */
    static long key(int lane, int partition, int block) {
        return (long) lane << 56 | (long) partition << 32 | block;
    }

    static int lane(long key) {
        return (int) (key >>> 56);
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
        out.put((byte) (converged ? 1 : 0))
                .putInt(vertices.length)
                .asIntBuffer()
                .put(vertices);
        out.position(HEADER + vertices.length * Integer.BYTES).asDoubleBuffer().put(values);
        return out.array();
    }
}
