package dev.varve.state.query;

/** A number of activities of an edge, or of the vertex {@code src}. */
public record Tally(String src, String dst, String label, long count) {
    public boolean isEdge() {
        return !dst.isEmpty();
    }
}
