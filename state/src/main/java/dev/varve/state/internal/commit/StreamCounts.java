package dev.varve.state.internal.commit;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;

/**
 * How many activities a topic has given, how many of those came late, and how many of its records were rejected.
 *
 * @param skipped the records that stand for no activity, such as tombstones
 */
public record StreamCounts(long activities, long late, long rejected, long skipped) {
    public static final StreamCounts NONE = new StreamCounts(0, 0, 0, 0);

    public StreamCounts plus(StreamCounts other) {
        return new StreamCounts(
                activities + other.activities, late + other.late, rejected + other.rejected, skipped + other.skipped);
    }

    public static StreamCounts readFrom(ByteSource in, int formatVersion) {
        return new StreamCounts(
                in.getUnsigned(), in.getUnsigned(), in.getUnsigned(), formatVersion == 1 ? 0 : in.getUnsigned());
    }

    public void writeTo(ByteSink out) {
        out.putUnsigned(activities);
        out.putUnsigned(late);
        out.putUnsigned(rejected);
        out.putUnsigned(skipped);
    }
}
