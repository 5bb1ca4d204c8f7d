package dev.varve.cypher.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * {@code ORDER BY}. Rows that tie keep their order.
 *
 * @param slots those to keep, of which the first hold the keys
 * @param needed how many of each lane's first rows can matter
 */
public record Sort(int[] slots, boolean[] descending, ToLongFunction<Frame> needed) implements Stage {
    private static final int MIN_ROWS_TO_PRUNE = 1 << 10;
    private static final int BYTES_PER_ROW = 32;

    private record Row(@Nullable Object[] values, long lanes) {}

    @Override
    public boolean seesAllRows() {
        return true;
    }

    @Override
    public Sink open(Frame frame, Sink next) {
        return new Sorting(frame, next);
    }

    private final class Sorting implements Sink {
        private final Frame frame;
        private final Sink next;
        private final long limit;
        private final Holding holding;
        private List<Row> rows = new ArrayList<>();
        private long pruneAt;
        /** The lanes that have all the rows they need, none of which comes after the last one kept. */
        private long full;

        private @Nullable Row lastKept;

        Sorting(Frame frame, Sink next) {
            this.frame = frame;
            this.next = next;
            limit = needed.applyAsLong(frame);
            holding = new Holding(frame.limits);
            pruneAt = limit > Integer.MAX_VALUE ? Long.MAX_VALUE : Math.max(MIN_ROWS_TO_PRUNE, 2 * limit);
        }

        @Override
        public long accept(long lanes) {
            Row row = new Row(frame.read(slots), lanes);
            if (lastKept == null || (lanes & ~full) != 0 || compare(row, lastKept) < 0) {
                keep(row);
            }
            if (rows.size() >= pruneAt) {
                prune();
            }
            return ALL;
        }

        @Override
        public void finish(long lanes) {
            rows.sort(this::compare);
            long wanted = lanes;
            for (int i = 0; i < rows.size() && wanted != 0; i++) {
                frame.tick(1);
                if ((rows.get(i).lanes & wanted) != 0) {
                    frame.write(slots, rows.get(i).values);
                    wanted &= next.accept(rows.get(i).lanes & wanted);
                }
            }
            holding.release();
        }

        private void keep(Row row) {
            holding.add(BYTES_PER_ROW, Arrays.asList(row.values));
            rows.add(row);
        }

        private void prune() {
            List<Row> all = rows;
            all.sort(this::compare);
            rows = new ArrayList<>();
            holding.release();
            long[] seen = new long[frame.graph.laneCount()];
            full = 0;
            for (Row row : all) {
                long lanes = row.lanes & ~full;
                for (long left = lanes; left != 0; left &= left - 1) {
                    full |= ++seen[Long.numberOfTrailingZeros(left)] >= limit ? Long.lowestOneBit(left) : 0;
                }
                if (lanes != 0) {
                    lastKept = new Row(row.values, lanes);
                    keep(lastKept);
                }
            }
            pruneAt = Math.max(pruneAt, 2L * rows.size());
        }

        private int compare(Row one, Row other) {
            frame.tick(1);
            for (int i = 0; i < descending.length; i++) {
                int order = Ordering.compare(one.values[i], other.values[i]);
                if (order != 0) {
                    return descending[i] ? -order : order;
                }
            }
            return 0;
        }
    }
}
