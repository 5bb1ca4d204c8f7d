package dev.varve.state.replay;

import dev.varve.state.segment.Region;
import dev.varve.state.segment.Tiling;
import java.lang.ref.SoftReference;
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
public final class Adjacency {
    private static final int MOST_LONE_READS = 4;

    private final Map<Integer, Integer> loneReads = new ConcurrentHashMap<>();
    private final History history;
    private final Tiling tiling;
    private final long until;
    private final Map<Integer, SoftReference<Tile>> rows = new ConcurrentHashMap<>();
    private final Map<Integer, SoftReference<Tile>> columns = new ConcurrentHashMap<>();

    /** Growing a new builder for each tile would make more garbage than all the rest. */
    private final AtomicReference<Tile.@Nullable Builder> spare = new AtomicReference<>();

    private final AtomicReference<long @Nullable []> spareWords = new AtomicReference<>();

    Adjacency(History history, long until) {
        this.history = history;
        this.until = until;
        tiling = history.segments().tiling(until);
    }

    /** Lends zeros, two words for each 64 vertices. A small search would otherwise spend most of its time on making them. */
    public void withWords(Consumer<long[]> borrower) {
        long[] words = Objects.requireNonNullElseGet(
                spareWords.getAndSet(null),
                () -> new long[2 * (history.segments().vertices().size() / Long.SIZE + 1)]);
        borrower.accept(words);
        Arrays.fill(words, 0);
        spareWords.set(words);
    }

    /**
     * As {@link #tile}, for a question that needs no other vertex. Its stripe's tile costs several times what it does alone, so
     * that is made only once the stripe proves popular; under steady commits, few are asked for twice.
     */
    public Tile outEdgesOfOnly(int vertex) {
        int row = tiling.rowOf(vertex);
        return rows.containsKey(row) || loneReads.merge(row, 1, Integer::sum) > MOST_LONE_READS
                ? tile(vertex, true)
                : read(Region.ALL.sources(vertex, vertex + 1), true);
    }

    /** The tile with a vertex's out-edges, or with its in-edges. */
    public Tile tile(int vertex, boolean out) {
        int index = out ? tiling.rowOf(vertex) : tiling.columnOf(vertex);
        Map<Integer, SoftReference<Tile>> cache = out ? rows : columns;
        SoftReference<Tile> kept = cache.get(index);
        Tile tile = kept == null ? null : kept.get();
        if (tile == null) {
            tile = read(out ? tiling.row(index) : tiling.column(index), out);
            cache.put(index, new SoftReference<>(tile));
        }
        return tile;
    }

    private Tile read(Region region, boolean out) {
        Tile.Builder builder = Objects.requireNonNullElseGet(spare.getAndSet(null), Tile.Builder::new)
                .start(out);
        history.replay(region.upTo(until), label -> true, builder);
        Tile tile = builder.build();
        spare.set(builder);
        return tile;
    }
}
