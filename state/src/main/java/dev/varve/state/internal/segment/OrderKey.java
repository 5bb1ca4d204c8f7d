package dev.varve.state.internal.segment;

import java.util.Comparator;
import java.util.Objects;

/**
 * An activity's position in the order in which activities apply.
 *
 * @param source from {@link #source(long, int)}
 * @param position rises within a source; activities whose order cannot matter may share one
 */
public record OrderKey(long time, long seq, long source, long position) implements Comparable<OrderKey> {
    private static final int PARTITION_BITS = 20;
    private static final Comparator<OrderKey> ORDER = Comparator.comparingLong(OrderKey::time)
            .thenComparingLong(OrderKey::seq)
            .thenComparingLong(OrderKey::source)
            .thenComparingLong(OrderKey::position);

    /** Numbers a partition of the graph's {@code rank}-th import or topic, from 0. An import has only partition 0. */
    public static long source(long rank, int partition) {
        return (rank << PARTITION_BITS) + Objects.checkIndex(partition, 1 << PARTITION_BITS);
    }

    public long rank() {
        return source >> PARTITION_BITS;
    }

    public int partition() {
        return (int) (source - source(rank(), 0));
    }

    @Override
    public int compareTo(OrderKey other) {
        return ORDER.compare(this, other);
    }
}
