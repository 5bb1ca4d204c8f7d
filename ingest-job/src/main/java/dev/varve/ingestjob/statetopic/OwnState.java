package dev.varve.ingestjob.statetopic;

import static java.util.Objects.requireNonNull;

import dev.varve.schemas.Op;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.PropertyCodec;
import dev.varve.state.internal.segment.ActivityCursor;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * A vertex without its edges.
 *
 * @param labels sorted
 */
record OwnState(boolean exists, List<String> labels, Map<String, Object> properties) {
    static final OwnState ABSENT = new OwnState(false, List.of(), Map.of());
    static final OwnState PLAIN = new OwnState(true, List.of(), Map.of());

    /** The state once an edge has been added at the vertex. */
    OwnState existing() {
        return exists ? this : PLAIN;
    }

    /** The state after one of the vertex's own operations. */
    OwnState after(ActivityCursor operation, String label) {
        if (operation.op() == Op.REMOVE_VERTEX || (!exists && operation.op() != Op.ADD_VERTEX)) {
            return ABSENT;
        }

        return new OwnState(true, ActivityCursor.withLabel(labels, label), operation.mergedInto(properties));
    }

    static OwnState readFrom(ByteSource in) {
        int kind = in.getByte();
        return kind == 0
                ? ABSENT
                : kind == 1 ? PLAIN : new OwnState(true, in.getList(ByteSource::getText), properties(in.getBytes()));
    }

    void writeTo(ByteSink out) {
        boolean plain = labels.isEmpty() && properties.isEmpty();
        out.putByte(!exists ? 0 : plain ? 1 : 2);
        if (!plain) {
            out.putList(labels, (label, sink) -> sink.putText(label));
            out.putBytes(Objects.requireNonNullElse(PropertyCodec.encode(properties), new byte[1]));
        }
    }

    /** Decodes merged properties, among which none is null. */
    static Map<String, Object> properties(byte[] encoded) {
        Map<String, Object> properties = new TreeMap<>();
        PropertyCodec.decode(encoded).forEach((key, value) -> properties.put(key, requireNonNull(value)));
        return properties;
    }
}
