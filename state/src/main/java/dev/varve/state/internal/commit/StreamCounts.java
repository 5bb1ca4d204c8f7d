package dev.varve.state.internal.commit;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;

/** How many records of a topic were stored, how many of those came late, and how many were rejected. */
public record StreamCounts(long activities, long late, long rejected) {
    public static final StreamCounts NONE = new StreamCounts(0, 0, 0);

    public StreamCounts plus(StreamCounts other) {
        return new StreamCounts(activities + other.activities, late + other.late, rejected + other.rejected);
    }

    public static StreamCounts readFrom(ByteSource in) {
        return new StreamCounts(in.getUnsigned(), in.getUnsigned(), in.getUnsigned());
    }

    public void writeTo(ByteSink out) {
        out.putUnsigned(activities);
        out.putUnsigned(late);
        out.putUnsigned(rejected);
    }
}
