package dev.varve.state.replay;

import dev.varve.state.segment.Tiling;
import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Each vertex's edges with the stretches of their lives, up to some time. They are read a row or a column of the grid at
 * a time and kept while memory allows, so that a version is decoded once however many snapshots and questions need it.
 */
public final class Adjacency {
    private final History history;
    private final Tiling tiling;
    private final long until;
    private final Map<Integer, SoftReference<Tile>> rows = new ConcurrentHashMap<>();
    private final Map<Integer, SoftReference<Tile>> columns = new ConcurrentHashMap<>();

    Adjacency(History history, long until) {
        this.history = history;
        this.until = until;
        tiling = history.segments().tiling(until);
    }

    /** The tile with a vertex's out-edges, or with its in-edges. */
    public Tile tile(int vertex, boolean out) {
        int index = out ? tiling.rowOf(vertex) : tiling.columnOf(vertex);
        Map<Integer, SoftReference<Tile>> cache = out ? rows : columns;
        SoftReference<Tile> kept = cache.get(index);
        Tile tile = kept == null ? null : kept.get();
        if (tile == null) {
            Tile.Builder builder = new Tile.Builder(out);
            history.replay((out ? tiling.row(index) : tiling.column(index)).upTo(until), label -> true, builder);
            tile = builder.build();
            cache.put(index, new SoftReference<>(tile));
        }
        return tile;
    }
}
