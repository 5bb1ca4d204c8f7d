package dev.varve.state.segment;

import java.util.Comparator;
import java.util.Objects;

/**
 * An activity's place in the order in which all apply.
 *
 * @param source from {@link #source(long, int)}
 * @param position rises within a source; activities whose order cannot matter may share one
 */
public record Turn(long time, long seq, long source, long position) implements Comparable<Turn> {
    private static final int PARTITION_BITS = 20;
    private static final Comparator<Turn> ORDER = Comparator.comparingLong(Turn::time)
            .thenComparingLong(Turn::seq)
            .thenComparingLong(Turn::source)
            .thenComparingLong(Turn::position);

    /** A partition of the import or topic that the graph met after {@code rank} others. An import is partition 0. */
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
    public int compareTo(Turn other) {
        return ORDER.compare(this, other);
    }
}
