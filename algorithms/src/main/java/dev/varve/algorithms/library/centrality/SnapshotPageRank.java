package dev.varve.algorithms.library.centrality;

import dev.varve.algorithms.batch.SnapshotGraph;
import dev.varve.algorithms.step.SnapshotSolver;
import dev.varve.algorithms.step.Step;
import java.util.Arrays;

/**
 * {@link PageRank} on one snapshot at a time, with the rounds of {@link PowerIteration}. Each round is one flat loop over the
 * edges, so no row's end is mispredicted.
 */
final class SnapshotPageRank implements SnapshotSolver {
    private final PageRank pageRank;
    private final double damping;

    /** Multiplied by the number of start vertices. */
    private double[] ranks = {};

    /** The reciprocal of each row's total out-weight, or 0 for a sink. */
    private double[] factors = {};

    private double[] shares = {};
    private double[] sums = {};
    private int[] sinks = {};
    private int sinkCount;

    SnapshotPageRank(PageRank pageRank) {
        this.pageRank = pageRank;
        damping = pageRank.options().damping();
    }

    @Override
    public Step start(SnapshotGraph graph) {
        int rows = graph.rows();
        reset(graph);
        boolean everywhere = pageRank.sources().length == 0;
        int[] sources = everywhere
                ? new int[0]
                : Arrays.stream(pageRank.sources())
                        .map(graph::rowOf)
                        .filter(row -> row >= 0)
                        .toArray();
        double starts = everywhere ? rows : sources.length;
        if (starts == 0) {
            return Step.finished((row, lane) -> Double.NaN);
        }
        PageRankOptions options = pageRank.options();
        double change = Double.MAX_VALUE;
        boolean converged = false;
        for (int round = 0; round <= options.rounds() && !converged; round++) {
            double restart = round == 0 ? 1 : 1 - damping + damping * sinkRank() / starts;
            if (round > 0) {
                follow(graph);
            }
            double moved = 0;
            int from = 0;
            for (int row : sources) {
                moved += update(from, row, 0) + update(row, row + 1, restart);
                from = row + 1;
            }
            moved += update(from, rows, everywhere ? restart : 0);
            // The true change shrinks at least by the damping in each round. Any excess is rounding error.
            change = round == 0 ? change : Math.min(moved, damping * change);
            converged = change < options.tolerance() * starts;
        }
        double[] found = ranks;
        long stopped = converged || options.tolerance() == 0 ? 0 : 1;
        return new Step() {
            @Override
            public double value(int row, int lane) {
                return found[row] / starts;
            }

            @Override
            public long unconverged() {
                return stopped;
            }
        };
    }

    private void reset(SnapshotGraph graph) {
        int rows = graph.rows();
        if (ranks.length < rows) {
            int capacity = rows + rows / 8;
            ranks = new double[capacity];
            factors = new double[capacity];
            shares = new double[capacity];
            sums = new double[capacity];
            sinks = new int[capacity];
        }
        // Following the edges backwards from shares of 1 gives each row its out-weight.
        Arrays.fill(shares, 0, rows, 1);
        follow(graph, graph.targets, graph.sources);
        invert(rows);
    }

    private void invert(int rows) {
        int count = 0;
        for (int row = 0; row < rows; row++) {
            long bits = Double.doubleToRawLongBits(sums[row]);
            long hasArcs = -bits >> 63;
            factors[row] = Double.longBitsToDouble(Double.doubleToRawLongBits(1 / sums[row]) & hasArcs);
            sums[row] = 0;
            sinks[count] = row;
            count += (int) (hasArcs + 1);
        }
        sinkCount = count;
    }

    private void follow(SnapshotGraph graph) {
        follow(graph, graph.sources, graph.targets);
    }

    private void follow(SnapshotGraph graph, int[] tails, int[] heads) {
        double[] weights = graph.weights;
        if (graph.symmetric()) {
            followBothWays(graph);
        } else if (weights == null) {
            follow(tails, heads, graph.from, graph.to, shares, sums);
        } else {
            for (int edge = graph.from; edge < graph.to; edge++) {
                sums[heads[edge]] += weights[edge] * shares[tails[edge]];
            }
        }
    }

    private static void follow(int[] tails, int[] heads, int from, int to, double[] shares, double[] sums) {
        for (int edge = from; edge < to; edge++) {
            sums[heads[edge]] += shares[tails[edge]];
        }
    }

    private void followBothWays(SnapshotGraph graph) {
        double[] weights = graph.weights;
        for (int edge = graph.from; edge < graph.to; edge++) {
            int one = graph.sources[edge];
            int other = graph.targets[edge];
            double weight = weights == null ? 1 : weights[edge];
            sums[other] += weight * shares[one];
            if (one != other) {
                sums[one] += weight * shares[other];
            }
        }
    }

    /** Turns the sums into ranks and shares, clears them, and returns by how much the ranks moved. */
    private double update(int from, int to, double base) {
        double moved = 0;
        for (int row = from; row < to; row++) {
            double rank = base + damping * sums[row];
            moved += Math.abs(rank - ranks[row]);
            ranks[row] = rank;
            shares[row] = rank * factors[row];
            sums[row] = 0;
        }
        return moved;
    }

    private double sinkRank() {
        double total = 0;
        for (int i = 0; i < sinkCount; i++) {
            total += ranks[sinks[i]];
        }
        return total;
    }
}
