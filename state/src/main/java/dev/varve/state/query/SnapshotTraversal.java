package dev.varve.state.query;

import dev.varve.schemas.Snapshots;
import dev.varve.state.SnapshotEdge;
import dev.varve.state.internal.replay.AdjacencyCache;
import dev.varve.state.internal.replay.AdjacencyTile;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.view.Windows;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;

/** Traverses one snapshot by filtering the cached edge intervals. */
record SnapshotTraversal(
        NumberedGraph graph, AdjacencyCache adjacency, IntPredicate labels, long time, long windowStart) {
    static List<SnapshotTraversal> of(NumberedGraph graph, Snapshots snapshots) {
        AdjacencyCache adjacency = graph.adjacency(Windows.at(snapshots));
        IntPredicate labels = graph.labelsOf(snapshots.view());
        List<SnapshotTraversal> all = new ArrayList<>(snapshots.size());
        for (int i = 0; i < snapshots.size(); i++) {
            long windowStart = Math.max(-AdjacencyTile.FAR, snapshots.windowStart(i));
            all.add(new SnapshotTraversal(graph, adjacency, labels, snapshots.time(i), windowStart));
        }
        return all;
    }

    /** Visits the neighbours of a vertex, once for each edge. */
    void forEachNeighbor(int vertex, Direction direction, IntConsumer into) {
        forEachTile(vertex, direction, false, tile -> {
            for (int entry = tile.start(vertex), stop = tile.start(vertex + 1); entry < stop; entry++) {
                if (holds(tile, entry)) {
                    into.accept(tile.others()[entry]);
                }
            }
        });
    }

    private void forEachTile(int vertex, Direction direction, boolean singleVertex, Consumer<AdjacencyTile> receiver) {
        if (direction != Direction.IN || !graph.directed()) {
            receiver.accept(singleVertex ? adjacency.outEdgesOfOnly(vertex) : adjacency.tile(vertex, true));
        }
        if (direction != Direction.OUT || !graph.directed()) {
            receiver.accept(adjacency.tile(vertex, false));
        }
    }

    /** Visits each level of a breadth-first search after the start, with its depth. Each level is sorted. */
    void search(int start, int hops, Direction direction, ObjIntConsumer<IntArrayList> visitor) {
        adjacency.withBitmaps(words -> search(start, hops, direction, words, visitor));
    }

    /** @param words two interleaved bitmaps: even words mark the vertices found, odd words those already visited */
    private void search(int start, int hops, Direction direction, long[] words, ObjIntConsumer<IntArrayList> visitor) {
        words[2 * (start >>> 6) + 1] = 1L << start;
        IntArrayList level = IntArrayList.of(start);
        for (int depth = 0; depth < hops && !level.isEmpty(); ) {
            for (int i = 0; i < level.size(); i++) {
                expand(level, i, direction, hops == 1, words);
            }
            level.clear();
            int found = 0;
            for (int word = 0; word < words.length; word += 2) {
                found += Long.bitCount(words[word] & ~words[word + 1]);
            }
            level.ensureCapacity(found);
            for (int word = 0; word < words.length; word += 2) {
                for (long fresh = words[word] & ~words[word + 1]; fresh != 0; fresh &= fresh - 1) {
                    level.add(word * (Long.SIZE / 2) + Long.numberOfTrailingZeros(fresh));
                }
                words[word + 1] |= words[word];
            }
            visitor.accept(level, ++depth);
        }
    }

    private void expand(IntArrayList level, int index, Direction direction, boolean singleVertex, long[] words) {
        int vertex = level.getInt(index);
        if (level.size() > 1 && (direction != Direction.IN || !graph.directed())) {
            adjacency.readAhead(level, index, true);
        }
        if (level.size() > 1 && (direction != Direction.OUT || !graph.directed())) {
            adjacency.readAhead(level, index, false);
        }
        forEachTile(vertex, direction, singleVertex, tile -> mark(tile, vertex, words));
    }

    /** Every edge is an out-edge of one of its ends, so no in-edges need to be read. */
    void edgesBetween(BitSet one, BitSet other, Consumer<SnapshotEdge> receiver) {
        BitSet sources = (BitSet) one.clone();
        sources.or(other);
        sources.stream().forEach(src -> {
            AdjacencyTile tile = adjacency.tile(src, true);
            IntArrayList found = new IntArrayList();
            for (int entry = tile.start(src), stop = tile.start(src + 1); entry < stop; entry++) {
                int dst = tile.others()[entry];
                if (holds(tile, entry) && ((one.get(src) && other.get(dst)) || (other.get(src) && one.get(dst)))) {
                    found.add(entry);
                }
            }
            // A pair's edges are in order of label already.
            found.sort((a, b) -> tile.others()[a] != tile.others()[b] ? tile.others()[a] - tile.others()[b] : a - b);
            found.forEach((int entry) -> receiver.accept(new SnapshotEdge(
                    time,
                    graph.id(src),
                    graph.id(tile.others()[entry]),
                    graph.label(tile.label(entry)),
                    tile.weight(entry))));
        });
    }

    /** Sets each neighbour's bit. Whether an edge is live is unpredictable, so there is no branch on it. */
    private void mark(AdjacencyTile tile, int vertex, long[] words) {
        int[] others = tile.others();
        for (int entry = tile.start(vertex), stop = tile.start(vertex + 1); entry < stop; entry++) {
            words[2 * (others[entry] >>> 6)] |=
                    (labels.test(tile.label(entry)) ? liveBit(tile, entry) : 0) << others[entry];
        }
    }

    /** 1 if the edge is live, else 0. No difference overflows: all terms are within {@link AdjacencyTile#FAR} of 0. */
    private long liveBit(AdjacencyTile tile, int entry) {
        long inInterval = (time - tile.from()[entry]) | (tile.until()[entry] - 1 - time);
        return ~(inInterval | (tile.addedAt()[entry] - 1 - windowStart)) >>> 63;
    }

    private boolean holds(AdjacencyTile tile, int entry) {
        return liveBit(tile, entry) == 1 && labels.test(tile.label(entry));
    }
}
