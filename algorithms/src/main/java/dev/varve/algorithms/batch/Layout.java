package dev.varve.algorithms.batch;

/**
 * How an algorithm wants its arcs.
 *
 * @param weighted if so, an arc comes once for each label and weight that it has; if not, once in all
 */
public record Layout(Grouping grouping, boolean weighted) {
    /** Under which end an arc is listed. */
    public enum Grouping {
        BY_SOURCE,
        BY_TARGET,
        /** Each edge once, under either end, even in an undirected graph. */
        EITHER_END
    }

    /** The heap that an arc takes at the peak of loading, when it stands both in a list and in its place. */
    public int peakBytesForEachArc() {
        return weighted ? 44 : 28;
    }
}
