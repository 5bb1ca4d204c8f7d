package dev.varve.state.query;

import java.util.List;

/** A path as of {@code time}, with both of its ends. */
public record Route(long time, List<String> vertices) {
    public int hops() {
        return vertices.size() - 1;
    }
}
