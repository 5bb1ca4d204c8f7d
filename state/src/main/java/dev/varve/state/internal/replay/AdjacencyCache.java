package dev.varve.state.internal.replay;

import dev.varve.state.internal.segment.ReadNeeds;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Tiling;
import dev.varve.state.internal.storage.SoftCache;
import dev.varve.state.internal.storage.SoftPool;
import dev.varve.state.internal.view.Windows;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Caches each vertex's edge intervals up to some time. They are read one row or column of the grid at a time and kept
 * while memory allows, so a version is decoded once however many snapshots and queries need it.
 */
public final class AdjacencyCache {
    private static final int MAX_SINGLE_READS = 64;
    private static final int TILES_AT_ONCE = 16;
    private static final int MAX_LOOK_AHEAD = 1 << 12;

    private final Map<Integer, Integer> singleReads = new ConcurrentHashMap<>();
    private final NarrowedHistory history;
    private final Windows windows;
    private final Tiling tiling;
    private final long until;
    private final ReadNeeds needs;
    private final SoftCache<AdjacencyTile> rows;

    /** Shifted by one, since columns are numbered from -1. */
    private final SoftCache<AdjacencyTile> columns;

    /** Reused, because growing a new builder for each tile would be the main source of garbage. */
    private final SoftPool<TileBuilder> builders = new SoftPool<>(TileBuilder::new);

    private final TileSpace.Allocator spaces = new TileSpace.Allocator();

    private final AtomicReference<long @Nullable []> spareBitmaps = new AtomicReference<>();

    AdjacencyCache(NarrowedHistory history, Windows windows, long until) {
        this.history = history;
        this.windows = windows;
        this.until = until;
        needs = new ReadNeeds(history.mayHaveWeights(), false, false);
        tiling = history.history().segments().tiling(until);
        rows = new SoftCache<>(tiling.rowCount(), row -> read(tiling.row(row), true, spaces::reserve));
        columns = new SoftCache<>(
                tiling.columnCount() + 1, index -> read(tiling.column(index - 1), false, spaces::reserve));
    }

    /** Lends a zeroed array with two bits per vertex. Allocating one would take most of a small search's time. */
    public void withBitmaps(Consumer<long[]> borrower) {
        long[] words = Objects.requireNonNullElseGet(
                spareBitmaps.getAndSet(null),
                () -> new long[2 * (history.history().segments().vertices().size() / Long.SIZE + 1)]);
        borrower.accept(words);
        Arrays.fill(words, 0);
        spareBitmaps.set(words);
    }

    /**
     * As {@link #tile}, for a query that needs no other vertex. That is replayed from what the segments have
     * cached, which later commits share. A whole row is cached only for a commit that gets many requests.
     */
    public AdjacencyTile outEdgesOfOnly(int vertex) {
        int row = tiling.rowOf(vertex);
        return rows.wasLoaded(row) || singleReads.merge(row, 1, Integer::sum) > MAX_SINGLE_READS
                ? rows.get(row)
                : read(Region.ALL.sources(vertex, vertex + 1), true, TileSpace::alone);
    }

    /** The tile with a vertex's out-edges, or with its in-edges. */
    public AdjacencyTile tile(int vertex, boolean out) {
        return (out ? rows : columns).get(indexOf(vertex, out));
    }

    /** If the tile of the vertex at an index has never been read, reads it on all cores together with those of the next few. */
    public void readAhead(IntArrayList vertices, int index, boolean out) {
        SoftCache<AdjacencyTile> tiles = out ? rows : columns;
        if (tiles.wasLoaded(indexOf(vertices.getInt(index), out))) {
            return;
        }
        IntOpenHashSet missing = new IntOpenHashSet();
        for (int i = index;
                i < Math.min(vertices.size(), index + MAX_LOOK_AHEAD) && missing.size() < TILES_AT_ONCE;
                i++) {
            int tile = indexOf(vertices.getInt(i), out);
            if (!tiles.wasLoaded(tile)) {
                missing.add(tile);
            }
        }
        Arrays.stream(missing.toIntArray()).parallel().forEach(tiles::get);
    }

    private int indexOf(int vertex, boolean out) {
        return out ? tiling.rowOf(vertex) : tiling.columnOf(vertex) + 1;
    }

    private AdjacencyTile read(Region region, boolean out, IntFunction<TileSpace.Room> allocator) {
        TileBuilder builder = builders.take().start(out, needs.weights());
        history.replayInChunks(region.upTo(until).withoutVertexOperations(), windows, needs, builder);
        AdjacencyTile tile = builder.build(allocator);
        builders.giveBack(builder);
        return tile;
    }
}
