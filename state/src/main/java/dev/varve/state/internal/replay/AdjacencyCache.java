package dev.varve.state.internal.replay;

import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Tiling;
import dev.varve.state.internal.storage.SoftCache;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Each vertex's edges with the stretches of their lives, up to some time. They are read a row or a column of the grid at
 * a time and kept while memory allows, so that a version is decoded once however many snapshots and questions need it.
 */
public final class AdjacencyCache {
    private static final int MAX_SINGLE_READS = 4;

    private final Map<Integer, Integer> singleReads = new ConcurrentHashMap<>();
    private final History history;
    private final Tiling tiling;
    private final long until;
    private final SoftCache<AdjacencyTile> rows;

    /** Shifted by one, since columns are numbered from -1. */
    private final SoftCache<AdjacencyTile> columns;

    /** Growing a new builder for each tile would make more garbage than all the rest. */
    private final AtomicReference<AdjacencyTile.@Nullable Builder> spare = new AtomicReference<>();

    private final AtomicReference<long @Nullable []> spareBitmaps = new AtomicReference<>();

    AdjacencyCache(History history, long until) {
        this.history = history;
        this.until = until;
        tiling = history.segments().tiling(until);
        rows = new SoftCache<>(tiling.rowCount(), row -> read(tiling.row(row), true));
        columns = new SoftCache<>(tiling.columnCount() + 1, index -> read(tiling.column(index - 1), false));
    }

    /** Lends zeros, two words for each 64 vertices. A small search would otherwise spend most of its time on making them. */
    public void withBitmaps(Consumer<long[]> borrower) {
        long[] words = Objects.requireNonNullElseGet(
                spareBitmaps.getAndSet(null),
                () -> new long[2 * (history.segments().vertices().size() / Long.SIZE + 1)]);
        borrower.accept(words);
        Arrays.fill(words, 0);
        spareBitmaps.set(words);
    }

    /**
     * As {@link #tile}, for a question that needs no other vertex. Its stripe's tile costs several times what it does alone, so
     * that is made only once the stripe proves popular; under steady commits, few are asked for twice.
     */
    public AdjacencyTile outEdgesOfOnly(int vertex) {
        int row = tiling.rowOf(vertex);
        return rows.wasLoaded(row) || singleReads.merge(row, 1, Integer::sum) > MAX_SINGLE_READS
                ? rows.get(row)
                : read(Region.ALL.sources(vertex, vertex + 1), true);
    }

    /** The tile with a vertex's out-edges, or with its in-edges. */
    public AdjacencyTile tile(int vertex, boolean out) {
        return out ? rows.get(tiling.rowOf(vertex)) : columns.get(tiling.columnOf(vertex) + 1);
    }

    private AdjacencyTile read(Region region, boolean out) {
        AdjacencyTile.Builder builder = Objects.requireNonNullElseGet(spare.getAndSet(null), AdjacencyTile.Builder::new)
                .start(out);
        history.replay(region.upTo(until), label -> true, builder);
        AdjacencyTile tile = builder.build();
        spare.set(builder);
        return tile;
    }
}
