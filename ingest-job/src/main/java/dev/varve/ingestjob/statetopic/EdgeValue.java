package dev.varve.ingestjob.statetopic;

import dev.varve.schemas.Op;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.PropertyCodec;
import dev.varve.state.internal.segment.ActivityCursor;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The state of an edge that exists. */
record EdgeValue(double weight, Map<String, Object> properties) {
    static final EdgeValue PLAIN = new EdgeValue(1, Map.of());

    private static final int HAS_WEIGHT = 1;
    private static final int HAS_PROPERTIES = 2;

    /** The state after one of the edge's activities. Null stands for no edge. */
    static @Nullable EdgeValue after(@Nullable EdgeValue old, ActivityCursor activity) {
        if (activity.op() == Op.REMOVE_EDGE || (old == null && activity.op() != Op.ADD_EDGE)) {
            return null;
        }
        EdgeValue base = old == null ? PLAIN : old;
        return new EdgeValue(
                Double.isNaN(activity.weight()) ? base.weight : activity.weight(),
                activity.mergedInto(base.properties));
    }

    static EdgeValue readFrom(ByteSource in) {
        int flags = in.getByte();
        return flags == 0
                ? PLAIN
                : new EdgeValue(
                        (flags & HAS_WEIGHT) == 0 ? 1 : in.getDouble(),
                        (flags & HAS_PROPERTIES) == 0 ? Map.of() : OwnState.properties(in.getBytes()));
    }

    void writeTo(ByteSink out) {
        byte[] encoded = PropertyCodec.encode(properties);
        out.putByte((weight == 1 ? 0 : HAS_WEIGHT) | (encoded == null ? 0 : HAS_PROPERTIES));
        if (weight != 1) {
            out.putDouble(weight);
        }
        if (encoded != null) {
            out.putBytes(encoded);
        }
    }
}
