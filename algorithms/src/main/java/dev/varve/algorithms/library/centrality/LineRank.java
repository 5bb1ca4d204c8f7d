package dev.varve.algorithms.library.centrality;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneInts;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.step.Costs;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.PartitionStep;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.SimpleProgram;
import dev.varve.algorithms.step.SparseMatrixProduct;
import dev.varve.state.internal.replay.Lanes;
import java.util.List;

/**
 * LineRank (Kang, Papadimitriou, Sun and Tong 2011): the PageRank of the line graph, whose vertices are the arcs,
 * summed for each vertex over its in- and out-arcs. All arcs that leave a vertex have the same rank, so one value per
 * vertex represents the line graph. Stored ranks are multiplied by the number of arcs.
 */
public final class LineRank extends PartitionStep {
    public static final AlgorithmDefinition ALGORITHM = new AlgorithmDefinition(
            "linerank",
            "Rank vertices by the flow through their edges, as a cheap stand-in for betweenness.",
            List.of(ResultColumn.score("linerank")),
            PageRankOptions.parameters(),
            "every=1mo top=5",
            context -> program(PageRankOptions.of(context)));

    // Offsets of the per-lane figures in the totals.
    private static final int ARCS = 0;
    private static final int SINK_RANK = Lanes.MAX_LANES;
    private static final int CHANGE = 2 * Lanes.MAX_LANES;

    private final PageRankOptions options;
    /** Its input is the rank of each arc that leaves a row. */
    private final SparseMatrixProduct product;

    private final LaneInts degrees = LaneInts.degrees(batch, batch.arcs(), workers);
    /** How many of a row's arcs lead to sinks, and so are sinks of the line graph. */
    private final LaneInts deadEnds = new LaneInts(batch.ownFrom(), batch.ownTo(), batch.lanes());

    private final LaneValues.Doubles results;
    private int round = -2;
    private long active = batch.allLanes();

    private static Program program(PageRankOptions options) {
        return new SimpleProgram(
                3 * Double.BYTES + 2 * Integer.BYTES,
                0,
                Costs.ofProducts(options.expectedRounds(), 3),
                (batch, kernel, workers) -> new LineRank(options, batch, kernel, workers));
    }

    private LineRank(PageRankOptions options, Batch batch, Kernel kernel, WorkerPool workers) {
        super(batch, workers);
        this.options = options;
        product = new SparseMatrixProduct(batch, kernel, workers);
        results = kernel.values(batch.ownFrom(), batch.ownTo(), batch.lanes());
    }

    @Override
    public long advance(Inbox inbox, Outbox outbox) {
        if (++round < 0) {
            product.forEach(active, 0, (row, lane, none) -> {
                product.input.set(row, lane, degrees.get(row, lane) == 0 ? 1 : 0);
            });
        } else if (round == 0) {
            product.multiply(batch.arcs(), active, inbox);
            outbox.total(product.forEach(active, 3 * Lanes.MAX_LANES, (row, lane, totals) -> {
                deadEnds.values[deadEnds.at(row) + lane] = (int) product.output.get(row, lane);
                move(row, lane, 1, totals);
            }));
        } else {
            product.multiply(batch.inArcs(), active, inbox);
            double[] last = inbox.totals();
            retire(last);
            outbox.total(product.forEach(active, 3 * Lanes.MAX_LANES, (row, lane, totals) -> {
                double damping = options.damping();
                double restart = 1 - damping + damping * last[SINK_RANK + lane] / last[ARCS + lane];
                double inflow = damping * product.output.get(row, lane);
                move(row, lane, restart + inflow / Math.max(1, degrees.get(row, lane)), totals);
            }));
        }
        product.share(active, outbox);
        return active;
    }

    /** Stores the results of the lanes that are done. The product then holds the sums of their final ranks. */
    private void retire(double[] totals) {
        long done = 0;
        for (int lane = 0; lane < batch.lanes(); lane++) {
            double arcs = totals[ARCS + lane];
            done |= arcs == 0 || (round > 1 && totals[CHANGE + lane] < options.tolerance() * arcs) ? 1L << lane : 0;
        }
        if (round > options.rounds()) {
            unconverged = options.tolerance() > 0 ? active & ~done : 0;
            done = active;
        }
        product.forEach(active & done, 0, (row, lane, none) -> {
            double flow = degrees.get(row, lane) * product.input.get(row, lane) + product.output.get(row, lane);
            results.set(row, lane, flow / Math.max(1, totals[ARCS + lane]));
        });
        active &= ~done;
    }

    private void move(int row, int lane, double rank, double[] totals) {
        totals[ARCS + lane] += degrees.get(row, lane);
        totals[SINK_RANK + lane] += deadEnds.get(row, lane) * rank;
        totals[CHANGE + lane] += degrees.get(row, lane) * Math.abs(rank - product.input.get(row, lane));
        product.input.set(row, lane, rank);
    }

    @Override
    public double value(int row, int lane) {
        return results.get(row, lane);
    }
}
