package dev.varve.queryjob;

import dev.varve.algorithms.step.Message;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Messages as bytes. Arrays are copied in bulk, which Flink's own serializers would write a value at a time. */
final class Payloads {
    private static final int BLOCK = 0;
    private static final int STATUS = 1;
    private static final int HEADER = 4 * Integer.BYTES;

    private Payloads() {}

    static byte[] encode(Message message) {
        if (message instanceof Message.Status status) {
            return encode(STATUS, status.from(), new int[1], new long[] {status.busy()}, status.totals());
        }
        Message.Block block = (Message.Block) message;
        return encode(BLOCK, block.from(), block.vertices(), block.lanes(), block.values());
    }

    static Message decode(byte[] payload) {
        ByteBuffer in = ByteBuffer.wrap(payload).order(ByteOrder.LITTLE_ENDIAN);
        int kind = in.getInt();
        int from = in.getInt();
        int[] vertices = new int[in.getInt()];
        long[] lanes = new long[vertices.length];
        double[] values = new double[in.getInt()];
        in.asDoubleBuffer().get(values);
        in.position(in.position() + values.length * Double.BYTES).asLongBuffer().get(lanes);
        in.position(in.position() + lanes.length * Long.BYTES).asIntBuffer().get(vertices);
        return kind == STATUS
                ? new Message.Status(from, lanes[0], values)
                : new Message.Block(from, vertices, lanes, values);
    }

    private static byte[] encode(int kind, int from, int[] vertices, long[] lanes, double[] values) {
        ByteBuffer out = ByteBuffer.allocate(
                        HEADER + values.length * Double.BYTES + vertices.length * (Long.BYTES + Integer.BYTES))
                .order(ByteOrder.LITTLE_ENDIAN);
        out.putInt(kind).putInt(from).putInt(vertices.length).putInt(values.length);
        out.asDoubleBuffer().put(values);
        out.position(out.position() + values.length * Double.BYTES)
                .asLongBuffer()
                .put(lanes);
        out.position(out.position() + lanes.length * Long.BYTES).asIntBuffer().put(vertices);
        return out.array();
    }
}
