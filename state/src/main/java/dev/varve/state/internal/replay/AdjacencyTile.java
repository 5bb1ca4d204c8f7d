package dev.varve.state.internal.replay;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Edge intervals in parallel arrays, which other tiles may share. They are sorted by the near end, and an edge's intervals are
 * adjacent and in order of time.
 *
 * @param vertices the distinct near ends
 * @param starts the first entry of each vertex, followed by the end of the last
 * @param addedAt the same array as {@code from} if they are equal
 * @param labels null if all are 0
 * @param weights null if all are 1
 */
public record AdjacencyTile(
        int[] vertices,
        int[] starts,
        int[] others,
        long[] from,
        long[] until,
        long[] addedAt,
        int @Nullable [] labels,
        double @Nullable [] weights) {
    /** Later than every valid time. Open intervals end here. */
    public static final long FAR = 3L << 60;

    /** The first entry of a vertex or, if it has none, of the next vertex. */
    public int start(int vertex) {
        int found = Arrays.binarySearch(vertices, vertex);
        return starts[found >= 0 ? found : -found - 1];
    }

    public int label(int entry) {
        return labels == null ? 0 : labels[entry];
    }

    public double weight(int entry) {
        return weights == null ? 1 : weights[entry];
    }
}
