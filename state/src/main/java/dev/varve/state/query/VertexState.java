package dev.varve.state.query;

import java.util.List;
import java.util.Map;

/**
 * A vertex that exists as of {@code time}.
 *
 * @param labels sorted
 */
public record VertexState(long time, String id, Map<String, Object> properties, List<String> labels) {
    /** A vertex without labels. */
    public VertexState(long time, String id, Map<String, Object> properties) {
        this(time, id, properties, List.of());
    }
}
