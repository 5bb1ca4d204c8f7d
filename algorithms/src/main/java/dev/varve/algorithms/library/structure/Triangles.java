package dev.varve.algorithms.library.structure;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Neighbors;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.kernel.LaneInts;
import dev.varve.algorithms.step.Costs;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Mirrors;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.PartitionStep;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.SimpleProgram;
import java.util.Arrays;
import java.util.List;

/**
 * Triangles at each vertex, or its local clustering coefficient as LDBC Graphalytics defines it. Each triangle in the
 * union of the lanes is found once, and the masks of its three sides say which lanes have it.
 *
 * <p>Edges point from the end with fewer neighbours to the one with more (Schank and Wagner 2005), which bounds the
 * work by the number of edges to the power of 1.5. Partitions send their mirrors first the numbers of neighbours and
 * then the oriented edges. Finally they send their ghosts' counts to the owners.
 */
public final class Triangles extends PartitionStep {
    public static final AlgorithmDefinition COUNT = new AlgorithmDefinition(
            "triangles",
            "Count the triangles at each vertex, whatever their edges' directions.",
            List.of(ResultColumn.count("triangles")),
            List.of(),
            "every=1mo top=5",
            context -> program(false));

    public static final AlgorithmDefinition CLUSTERING = new AlgorithmDefinition(
            "lcc",
            "Find each vertex's local clustering coefficient.",
            List.of(ResultColumn.score("lcc")),
            List.of(),
            "every=1mo vertex=alice",
            context -> program(true));

    private final boolean clustering;
    private final Mirrors mirrors = new Mirrors(batch);
    private final Neighbors neighbors = Neighbors.of(batch, workers);
    private final LaneInts degrees;
    /** Each row's number of neighbours in the union of the lanes. */
    private final int[] sizes = new int[batch.rows()];

    private final TriangleCounter counter;
    private int superstep;

    private static Program program(boolean clustering) {
        return new SimpleProgram(
                Long.BYTES + Integer.BYTES,
                Neighbors.BYTES_PER_EDGE + TriangleCounter.BYTES_PER_SIDE,
                Costs.USUAL,
                (batch, kernel, workers) -> new Triangles(clustering, batch, workers));
    }

    private Triangles(boolean clustering, Batch batch, WorkerPool workers) {
        super(batch, workers);
        this.clustering = clustering;
        degrees = clustering ? LaneInts.degrees(batch, neighbors.arcs(), workers) : new LaneInts(0, 0, 0);
        counter = new TriangleCounter(batch, clustering && !batch.symmetric());
        Arrays.setAll(sizes, neighbors.arcs()::count);
    }

    @Override
    public long advance(Inbox inbox, Outbox outbox) {
        long all = batch.allLanes();
        switch (superstep++) {
            case 0 -> mirrors.send(outbox, row -> all, Integer.BYTES, (row, lanes, out) -> out.putInt(sizes[row]));
            case 1 -> {
                mirrors.receive(inbox, (row, lanes, in) -> sizes[row] = in.getInt());
                workers.forOwnRows(batch, row -> counter.keepSides(row, neighbors, end -> precedes(row, end)));
                mirrors.forEach((partition, row) -> counter.sendSides(row, partition, outbox));
            }
            case 2 -> {
                mirrors.receive(inbox, (row, lanes, in) -> counter.readSides(row, in));
                counter.run(workers);
                batch.forEachGhost((owner, row) -> counter.sendCounts(row, owner, outbox));
            }
            default -> {
                inbox.forEach((vertex, lane, count) -> counter.add(batch.ownRow(vertex), lane, (long) count));
                return 0;
            }
        }
        return all;
    }

    private boolean precedes(int row, int other) {
        int[] vertices = batch.vertices();
        return sizes[row] != sizes[other] ? sizes[row] < sizes[other] : vertices[row] < vertices[other];
    }

    @Override
    public double value(int row, int lane) {
        double found = (double) counter.of(row, lane);
        if (!clustering) {
            return found;
        }
        double degree = degrees.get(row, lane);
        return found == 0 ? 0 : (batch.symmetric() ? 2 : 1) * found / (degree * (degree - 1));
    }
}
