package dev.varve.algorithms.batch;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.LaneCounts;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.replay.NumberedGraph;
import java.util.stream.IntStream;

/**
 * One partition's part of up to 64 snapshots. Its rows are the partition's own vertices, and the ghosts: vertices of
 * other partitions that its arcs reach. Each partition's vertices have consecutive rows, in unspecified order.
 *
 * @param vertices the vertex of each row
 * @param rowOf the row of every vertex of the graph, or -1
 * @param firstRows the first row of every partition's vertices, followed by the number of rows
 * @param presence the lanes in which each own row exists; for a ghost, at least the lanes of its arcs in this batch.
 *     The array may be longer than {@code vertices}.
 * @param inArcs the arcs that arrive at each own row if the layout is {@code BOTH_WAYS}; otherwise {@code arcs}
 */
public record Batch(
        NumberedGraph graph,
        Snapshots snapshots,
        Partition partition,
        int[] vertices,
        int[] rowOf,
        int[] firstRows,
        long[] presence,
        Arcs arcs,
        Arcs inArcs) {
    /** A whole graph without its arcs, in which each vertex's number is its row. */
    public static Batch ofVertices(NumberedGraph graph, Snapshots snapshots, long[] presence) {
        return RowAssignment.identity(graph.vertexCount(), presence)
                .batch(graph, snapshots, Partition.whole(graph), Arcs.NONE, Arcs.NONE);
    }

    public int lanes() {
        return snapshots.size();
    }

    /** Whether the graph has the reverse of every arc. */
    public boolean symmetric() {
        return !graph.directed();
    }

    public int rows() {
        return vertices.length;
    }

    public int ownFrom() {
        return firstRows[partition.index()];
    }

    public int ownTo() {
        return firstRows[partition.index() + 1];
    }

    public boolean isOwn(int row) {
        return row >= ownFrom() && row < ownTo();
    }

    public long allLanes() {
        return Lanes.all(lanes());
    }

    /** The row of one of the partition's own vertices, or a negative number if it has none. */
    public int ownRow(int vertex) {
        return partition.owns(vertex) ? rowOf[vertex] : -1;
    }

    /** Whether this is the only partition. */
    public boolean isWhole() {
        return partition.count() == 1;
    }

    /** For each of the 64 lanes, how many of the given own rows exist in it. */
    public double[] countOwn(IntStream rows) {
        LaneCounts present = new LaneCounts();
        rows.forEach(row -> present.add(presence[row]));
        return IntStream.range(0, Lanes.MAX_LANES).mapToDouble(present::count).toArray();
    }

    /** The indexes of the other partitions. */
    public int[] others() {
        return IntStream.range(0, partition.count())
                .filter(other -> other != partition.index())
                .toArray();
    }

    /** Visits each ghost, grouped by owner. */
    public void forEachGhost(GhostVisitor visitor) {
        for (int owner : others()) {
            for (int row = firstRows[owner]; row < firstRows[owner + 1]; row++) {
                visitor.visit(owner, row);
            }
        }
    }

    /** Receives a row and the other partition that shares it. */
    public interface GhostVisitor {
        void visit(int owner, int row);
    }
}
