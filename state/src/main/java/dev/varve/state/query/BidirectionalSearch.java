package dev.varve.state.query;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Collections;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Finds a path with the fewest hops by searching from both ends until the searches meet. Ties are broken by ids alone,
 * so the answer does not depend on the store's layout.
 */
final class BidirectionalSearch {
    /** Reading a vertex's in-edges takes a whole column of the grid; its out-edges take only a stripe. */
    private static final int COLUMN_COST = 8;

    private final SnapshotTraversal snapshot;
    private final Direction direction;
    private final Int2IntOpenHashMap parents = new Int2IntOpenHashMap();
    private IntArrayList level;

    private BidirectionalSearch(SnapshotTraversal snapshot, int start, Direction direction) {
        this.snapshot = snapshot;
        this.direction = direction;
        parents.put(start, -1);
        level = IntArrayList.of(start);
    }

    /** The source and the target must differ. */
    static Optional<IntArrayList> between(SnapshotTraversal snapshot, int source, int target, int maxHops) {
        BidirectionalSearch forward = new BidirectionalSearch(snapshot, source, Direction.OUT);
        BidirectionalSearch backward = new BidirectionalSearch(snapshot, target, Direction.IN);
        long weight = snapshot.graph().directed() ? COLUMN_COST : 1;
        for (int hops = 0; hops < maxHops && !forward.level.isEmpty() && !backward.level.isEmpty(); hops++) {
            BidirectionalSearch growing = forward.level.size() <= weight * backward.level.size() ? forward : backward;
            growing.grow();
            OptionalInt meeting = growing.level
                    .intStream()
                    .filter(vertex -> forward.parents.containsKey(vertex) && backward.parents.containsKey(vertex))
                    .min();
            if (meeting.isPresent()) {
                IntArrayList path = forward.pathToStart(meeting.getAsInt());
                Collections.reverse(path);
                path.popInt();
                path.addAll(backward.pathToStart(meeting.getAsInt()));
                return Optional.of(path);
            }
        }
        return Optional.empty();
    }

    private void grow() {
        IntArrayList next = new IntArrayList();
        level.forEach(vertex -> snapshot.forEachNeighbor(vertex, direction, neighbor -> {
            if (!parents.containsKey(neighbor)) {
                parents.put(neighbor, vertex);
                next.add(neighbor);
            }
        }));
        next.sort(null);
        level = next;
    }

    private IntArrayList pathToStart(int from) {
        IntArrayList path = new IntArrayList();
        for (int vertex = from; vertex >= 0; vertex = parents.get(vertex)) {
            path.add(vertex);
        }
        return path;
    }
}
