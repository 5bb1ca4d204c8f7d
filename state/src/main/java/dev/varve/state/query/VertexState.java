package dev.varve.state.query;

import java.util.Map;

/** A vertex that exists as of {@code time}. */
public record VertexState(long time, String id, Map<String, Object> properties) {}
