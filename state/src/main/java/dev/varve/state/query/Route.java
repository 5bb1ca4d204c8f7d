package dev.varve.state.query;

import java.util.List;

/** A path in the snapshot as of {@code time}. The vertices include both ends. */
public record Route(long time, List<String> vertices) {
    /** The number of edges in the path. */
    public int hops() {
        return vertices.size() - 1;
    }
}
