package dev.varve.state.internal.segment;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import java.io.Serializable;

/** A segment's statistics. {@code edges} counts the distinct edges that its activities name. */
public record SegmentSummary(long activities, long edges, long vertexRemovals, long firstTime, long lastTime)
        implements Serializable {
    public static SegmentSummary readFrom(ByteSource in) {
        return new SegmentSummary(in.getUnsigned(), in.getUnsigned(), in.getUnsigned(), in.getSigned(), in.getSigned());
    }

    public void writeTo(ByteSink out) {
        out.putUnsigned(activities);
        out.putUnsigned(edges);
        out.putUnsigned(vertexRemovals);
        out.putSigned(firstTime);
        out.putSigned(lastTime);
    }
}
