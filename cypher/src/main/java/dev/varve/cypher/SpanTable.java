package dev.varve.cypher;

import dev.varve.cypher.runtime.Equivalence;
import dev.varve.cypher.runtime.Ordering;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Each distinct row of a query, with the snapshots in which it holds. A node or a relationship stays the same when its state changes. */
public final class SpanTable {
    private static final int BYTES_PER_ROW = 200;

    private final Map<Object, Entry> entries = new HashMap<>();

    /**
     * @param identity the row's values, with nodes and relationships as their numbers
     * @param cells as they are in the last of the snapshots
     * @param snapshots by index
     */
    public record Entry(List<@Nullable Object> identity, List<@Nullable Object> cells, BitSet snapshots)
            implements Serializable {}

    /** Adds what is known of a row from other snapshots, or again from the same. */
    public void add(Entry entry) {
        entries.merge(Equivalence.key(entry.identity), entry, (old, added) -> {
            Entry later = added.snapshots.length() > old.snapshots.length() ? added : old;
            later.snapshots.or(added.snapshots);
            later.snapshots.or(old.snapshots);
            return later;
        });
    }

    /** The rows with the most snapshots first, then those that start earliest, and then in order of their values. */
    public List<Entry> sorted() {
        return entries.values().stream()
                .sorted(Comparator.<Entry>comparingInt(each -> -each.snapshots.cardinality())
                        .thenComparingInt(each -> each.snapshots.nextSetBit(0))
                        .thenComparing(Entry::identity, Ordering::compare))
                .toList();
    }

    /** About how much heap it takes, given how many values a row has. */
    long bytes(int columns) {
        return (long) entries.size() * (BYTES_PER_ROW + 64L * columns);
    }
}
