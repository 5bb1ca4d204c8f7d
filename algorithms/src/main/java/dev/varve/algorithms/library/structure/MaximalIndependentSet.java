package dev.varve.algorithms.library.structure;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Mirrors;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.PartitionStep;
import dev.varve.algorithms.step.SimpleProgram;
import java.util.List;

/**
 * The greedy maximal independent set: vertices are taken in order of id, each unless a neighbour has been taken. One
 * pass over bit masks decides all lanes. Partitions are ranges of ids, so they run one after another.
 */
public final class MaximalIndependentSet extends PartitionStep {
    public static final AlgorithmDefinition ALGORITHM = new AlgorithmDefinition(
            "mis",
            "Mark with 1 a maximal set of vertices of which no two are neighbours.",
            List.of(ResultColumn.count("mis")),
            List.of(),
            "every=1mo distribution",
            context -> new SimpleProgram(1, (batch, kernel, workers) -> new MaximalIndependentSet(batch, workers)));

    private final Mirrors mirrors = new Mirrors(batch);
    private final long[] taken = new long[batch.rows()];
    private int turn;

    private MaximalIndependentSet(Batch batch, WorkerPool workers) {
        super(batch, workers);
    }

    @Override
    public long advance(Inbox inbox, Outbox outbox) {
        mirrors.receive(inbox, (row, lanes, nothing) -> taken[row] = lanes);
        if (turn++ == batch.partition().index()) {
            for (int vertex = batch.partition().from();
                    vertex < batch.partition().to();
                    vertex++) {
                int row = batch.rowOf()[vertex];
                if (row >= 0) {
                    long lanes = free(batch.arcs(), row, batch.presence()[row]);
                    taken[row] = free(batch.inArcs(), row, lanes);
                }
            }
            mirrors.send(outbox, row -> taken[row], 0, (row, lanes, nothing) -> {});
        }
        return turn <= batch.partition().index() ? batch.allLanes() : 0;
    }

    @Override
    public double value(int row, int lane) {
        return (double) (taken[row] >>> lane & 1);
    }

    /** The subset of {@code lanes} in which none of a row's arcs leads to a taken vertex. */
    private long free(Arcs arcs, int row, long lanes) {
        long free = lanes;
        for (int arc = arcs.starts()[row]; arc < arcs.starts()[row + 1] && free != 0; arc++) {
            free &= ~(taken[arcs.ends()[arc]] & arcs.lanes()[arc]);
        }
        return free;
    }
}
