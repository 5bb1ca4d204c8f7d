package dev.varve.state.query;

import java.util.Map;

/** An edge that exists as of {@code time}. In an undirected graph {@code src} is the smaller id. */
public record EdgeState(
        long time, String src, String dst, String label, double weight, Map<String, Object> properties) {}
