package dev.varve.algorithms.batch;

import dev.varve.state.replay.Lanes;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One partition's part of up to 64 snapshots. Its rows are vertices in rising order: the partition's own, and the ghosts
 * that its arcs reach in other partitions.
 *
 * @param vertices the vertex of each row
 * @param firstRows the first row of every partition's vertices, and then the number of rows
 * @param presence for each own row, the lanes in which the vertex exists
 */
public record Batch(Partition partition, int lanes, int[] vertices, int[] firstRows, long[] presence, Arcs arcs) {
    public int rows() {
        return vertices.length;
    }

    public int ownFrom() {
        return firstRows[partition.index()];
    }

    public int ownTo() {
        return firstRows[partition.index() + 1];
    }

    public long allLanes() {
        return Lanes.all(lanes);
    }

    /** The row of one of the partition's own vertices, or a negative number if it has none. */
    public int ownRow(int vertex) {
        if (!partition.owns(vertex)) {
            return -1;
        }
        boolean dense = ownTo() - ownFrom() == partition.to() - partition.from();
        return dense
                ? ownFrom() + vertex - partition.from()
                : Arrays.binarySearch(vertices, ownFrom(), ownTo(), vertex);
    }

    /** The other partitions. */
    public int[] others() {
        return IntStream.range(0, partition.count())
                .filter(other -> other != partition.index())
                .toArray();
    }
}
