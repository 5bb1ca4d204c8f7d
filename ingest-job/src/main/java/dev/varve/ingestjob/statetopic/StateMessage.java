package dev.varve.ingestjob.statetopic;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;

/**
 * What a keyed task sends to the publisher: some records, or a marker. All tasks send the same markers in the same order.
 *
 * @param body for records, each one's key and value; for a seal, its {@link StatePosition}; for a start, the topic's end
 */
record StateMessage(int task, int tasks, Kind kind, byte[] body) {
    enum Kind {
        RECORDS,
        START,
        RESET,
        SEAL,
        /** A seal that is published only if records came before it. */
        REVISION,
        /** The end of a step, and so of a transaction. */
        COMMIT
    }

    static StateMessage decode(byte[] bytes) {
        ByteSource in = new ByteSource(bytes);
        return new StateMessage(in.getCount(), in.getCount(), Kind.values()[in.getByte()], in.getBytes());
    }

    byte[] encode() {
        ByteSink out = new ByteSink();
        out.putUnsigned(task);
        out.putUnsigned(tasks);
        out.putByte(kind.ordinal());
        out.putBytes(body);
        return out.toArray();
    }
}
