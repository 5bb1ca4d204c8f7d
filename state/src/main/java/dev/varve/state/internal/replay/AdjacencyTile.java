package dev.varve.state.internal.replay;

import dev.varve.state.internal.segment.RowSorter;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Edge intervals as parallel arrays, sorted by the near end, the far end, the label and the time.
 *
 * @param vertices the distinct near ends
 * @param starts the first entry of each vertex, followed by the number of entries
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

    static final class Builder implements ReplayListener {

        private final IntArrayList vertices = new IntArrayList();
        private final IntArrayList others = new IntArrayList();
        private final IntArrayList labels = new IntArrayList();
        private final LongArrayList from = new LongArrayList();
        private final LongArrayList until = new LongArrayList();
        private final LongArrayList addedAt = new LongArrayList();
        private final DoubleArrayList weights = new DoubleArrayList();
        private boolean bySource;
        private boolean labelled;
        private boolean weighted;

        /** Clears the builder for a new tile. */
        Builder start(boolean ofOutEdges) {
            bySource = ofOutEdges;
            labelled = false;
            weighted = false;
            Stream.of(vertices, others, labels, from, until, addedAt, weights).forEach(List::clear);
            return this;
        }

        @Override
        public void edge(EdgeInterval edge) {
            vertices.add(bySource ? edge.src : edge.dst);
            others.add(bySource ? edge.dst : edge.src);
            labels.add(edge.label);
            from.add(edge.from);
            until.add(Math.min(FAR, edge.until));
            addedAt.add(edge.addedAt);
            weights.add(edge.weight);
            labelled |= edge.label != 0;
            weighted |= edge.weight != 1;
        }

        AdjacencyTile build() {
            int[] unsorted = RowSorter.identity(vertices.size());
            int[] order = bySource ? unsorted : RowSorter.sort(unsorted, vertices.elements());
            IntArrayList distinct = new IntArrayList();
            IntArrayList starts = new IntArrayList();
            for (int i = 0; i < order.length; i++) {
                if (i == 0 || vertices.getInt(order[i]) != distinct.topInt()) {
                    distinct.add(vertices.getInt(order[i]));
                    starts.add(i);
                }
            }
            starts.add(order.length);
            long[] since = pick(from, order);
            return new AdjacencyTile(
                    distinct.toIntArray(),
                    starts.toIntArray(),
                    pick(others, order),
                    since,
                    pick(until, order),
                    from.equals(addedAt) ? since : pick(addedAt, order),
                    labelled ? pick(labels, order) : null,
                    weighted ? pick(weights, order) : null);
        }

        private static double[] pick(DoubleArrayList values, int[] order) {
            return Arrays.stream(order).mapToDouble(values::getDouble).toArray();
        }

        private static int[] pick(IntArrayList values, int[] order) {
            int[] picked = new int[order.length];
            Arrays.setAll(picked, i -> values.getInt(order[i]));
            return picked;
        }

        private static long[] pick(LongArrayList values, int[] order) {
            long[] picked = new long[order.length];
            Arrays.setAll(picked, i -> values.getLong(order[i]));
            return picked;
        }
    }
}
