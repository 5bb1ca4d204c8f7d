package dev.varve.state.internal.commit;

import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import java.io.Serializable;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;

/**
 * How far a topic has been ingested.
 *
 * @param offsets for each partition, the next offset to read
 * @param latest the latest time of any activity, or {@link #NEVER}
 * @param watermark the time up to which no more activities are expected, or {@link #NEVER}
 * @param sealed the last period boundary that the watermark has passed, or {@link #NEVER}
 */
public record StreamPosition(Map<Integer, Long> offsets, long latest, long watermark, long sealed)
        implements Serializable {
    public static final long NEVER = Long.MIN_VALUE;
    public static final StreamPosition START = new StreamPosition(Map.of(), NEVER, NEVER, NEVER);

    public long offset(int partition) {
        return offsets.getOrDefault(partition, 0L);
    }

    /** The time of a watermark or a seal, or empty if there is none yet. */
    public static OptionalLong known(long time) {
        return time < -TimeScale.MAX_TIME ? OptionalLong.empty() : OptionalLong.of(time);
    }

    /** How many records lie between here and the partitions' ends. */
    public long lag(Map<Integer, Long> ends) {
        return ends.entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - offset(end.getKey())))
                .sum();
    }

    /** Whether this position has read and sealed everything that the other has. */
    public boolean covers(StreamPosition other) {
        return sealed >= other.sealed
                && other.offsets.entrySet().stream().allMatch(each -> offset(each.getKey()) >= each.getValue());
    }

    /** The field-by-field maximum of the two positions. */
    public StreamPosition joinedWith(StreamPosition other) {
        Map<Integer, Long> further = new TreeMap<>(offsets);
        other.offsets.forEach((partition, offset) -> further.merge(partition, offset, Math::max));
        long maxLatest = Math.max(latest, other.latest);
        return new StreamPosition(
                further, maxLatest, Math.max(watermark, other.watermark), Math.max(sealed, other.sealed));
    }

    public static StreamPosition readFrom(ByteSource in) {
        Map<Integer, Long> offsets = new TreeMap<>();
        for (int left = in.getCount(); left > 0; left--) {
            offsets.put(in.getCount(), in.getUnsigned());
        }
        return new StreamPosition(offsets, in.getSigned(), in.getSigned(), in.getSigned());
    }

    public void writeTo(ByteSink out) {
        out.putUnsigned(offsets.size());
        offsets.forEach((partition, offset) -> {
            out.putUnsigned(partition);
            out.putUnsigned(offset);
        });
        out.putSigned(latest);
        out.putSigned(watermark);
        out.putSigned(sealed);
    }
}
