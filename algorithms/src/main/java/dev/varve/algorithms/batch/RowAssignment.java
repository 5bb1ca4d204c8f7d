package dev.varve.algorithms.batch;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.RowSorter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The rows that a batch gives to vertices; see {@link Batch}.
 *
 * @param rowOf the row of every vertex of the graph, or -1
 */
record RowAssignment(int[] vertices, int[] rowOf, int[] firstRows, long[] presence) {
    /**
     * Sorts rows by falling number of arcs. The busiest vertices' values then share the caches, and neighbouring rows
     * are equally long, which helps the processor predict where each row ends.
     *
     * @param seen the lanes in which each vertex is known to exist
     */
    static RowAssignment byArcs(Partition partition, long[] seen, int[] counts, boolean everyVertex) {
        int[] keys = new int[counts.length];
        IntArrayList vertices = new IntArrayList();
        int[] firstRows = new int[partition.count() + 1];
        for (int part = 0; part < partition.count(); part++) {
            // Other partitions may yet show that an own vertex exists.
            boolean all = everyVertex || (partition.count() > 1 && part == partition.index());
            IntArrayList members = new IntArrayList();
            for (int vertex = partition.bounds()[part]; vertex < partition.bounds()[part + 1]; vertex++) {
                keys[vertex] = -counts[vertex];
                if (all || seen[vertex] != 0) {
                    members.add(vertex);
                }
            }
            vertices.addElements(vertices.size(), RowSorter.sort(members.toIntArray(), keys));
            firstRows[part + 1] = vertices.size();
        }
        int[] rowOf = keys;
        Arrays.fill(rowOf, -1);
        int[] order = vertices.toIntArray();
        long[] presence = new long[order.length];
        for (int row = 0; row < order.length; row++) {
            rowOf[order[row]] = row;
            presence[row] = seen[order[row]];
        }
        return new RowAssignment(order, rowOf, firstRows, presence);
    }

    /** Each vertex's number is its row. */
    static RowAssignment identity(int vertices, long[] presence) {
        int[] identity = RowSorter.identity(vertices);
        return new RowAssignment(identity, identity, new int[] {0, vertices}, presence);
    }

    Batch batch(NumberedGraph graph, Snapshots snapshots, Partition partition, Arcs arcs, Arcs inArcs) {
        return new Batch(graph, snapshots, partition, vertices, rowOf, firstRows, presence, arcs, inArcs);
    }
}
