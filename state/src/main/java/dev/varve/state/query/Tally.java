package dev.varve.state.query;

/** The number of activities of an edge or, if {@code dst} is empty, of the vertex {@code src}. */
public record Tally(String src, String dst, String label, long count) {
    /** Whether the count is for an edge rather than a vertex. */
    public boolean isEdge() {
        return !dst.isEmpty();
    }
}
