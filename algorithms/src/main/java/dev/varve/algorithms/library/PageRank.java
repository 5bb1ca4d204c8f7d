package dev.varve.algorithms.library;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Layout;
import dev.varve.algorithms.batch.Workers;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Step;
import dev.varve.schemas.BadInputException;
import dev.varve.state.replay.Lanes;
import java.util.Arrays;
import java.util.List;

/**
 * PageRank as LDBC Graphalytics defines it, by power iteration: each round is one pass over the arcs for all lanes.
 *
 * <p>A partition sums its own vertices' shares for every target, and sends the sums for ghosts to their owners. Ranks
 * are kept times the number of vertices, so that the first round can start before that number is known.
 *
 * @param tolerance 0 to run exactly {@code rounds} rounds
 */
record PageRank(double damping, int rounds, double tolerance, boolean weighted) implements Program {
    private static final Parameter ITERATIONS =
            new Parameter("iterations", "N", "", "Run exactly N rounds, and not to a tolerance.");
    private static final Parameter TOLERANCE =
            new Parameter("tolerance", "X", "1e-6", "Stop a snapshot when its ranks change by less than X in all.");
    private static final Parameter MAX_ITERATIONS =
            new Parameter("max-iterations", "N", "1000", "Give up on the tolerance after N rounds, with a warning.");
    private static final Parameter DAMPING = new Parameter("damping", "X", "0.85", "The chance of following an edge.");
    private static final Parameter WEIGHTED = new Parameter("weighted", "", "", "Share out rank by edge weight.");

    static final Algorithm ALGORITHM = new Algorithm(
            "pagerank",
            "Rank vertices by the ranks of those that point to them.",
            "pagerank",
            Algorithm.Result.SCORE,
            List.of(ITERATIONS, TOLERANCE, MAX_ITERATIONS, DAMPING, WEIGHTED),
            "--every 7d --top 5",
            PageRank::of);

    private static final int ARCS_FOR_EACH_TASK = 1 << 16;
    private static final int ROWS_FOR_EACH_TASK = 1 << 12;

    /** The totals hold these three figures for each lane. */
    private static final int VERTICES = 0;

    private static final int SUNK = Lanes.MOST;
    private static final int CHANGE = 2 * Lanes.MOST;

    private static Program of(Settings settings) {
        boolean exact = settings.has(ITERATIONS);
        if (exact && (settings.has(TOLERANCE) || settings.has(MAX_ITERATIONS))) {
            throw new BadInputException(
                    "--iterations runs a fixed number of rounds; leave out either it, or --tolerance and --max-iterations.");
        }
        return new PageRank(
                settings.number(DAMPING, value -> value >= 0 && value <= 1, "a number from 0 to 1"),
                settings.count(exact ? ITERATIONS : MAX_ITERATIONS),
                exact ? 0 : settings.number(TOLERANCE, value -> value > 0, "a number above 0"),
                settings.isOn(WEIGHTED));
    }

    @Override
    public Layout layout() {
        return new Layout(Layout.Grouping.BY_TARGET, weighted);
    }

    @Override
    public int bytesForEachValue() {
        return 3 * Double.BYTES;
    }

    @Override
    public Step start(Batch batch, Kernel kernel, Workers workers) {
        return new Ranks(batch, kernel, workers);
    }

    private final class Ranks implements Step {
        private final Batch batch;
        private final Kernel kernel;
        private final Workers workers;
        private final int[] tasks;
        /** The weight that leaves each own row; 0 for a sink. */
        private final LaneValues degrees;
        /** Rank divided by degree, or all of a sink's rank. */
        private final LaneValues shares;

        private final LaneValues sums;
        private double[] totals = {};
        private int round = -1;
        private long active;
        private long unconverged;

        Ranks(Batch batch, Kernel kernel, Workers workers) {
            this.batch = batch;
            this.kernel = kernel;
            this.workers = workers;
            tasks = batch.arcs().split(batch.ownFrom(), batch.ownTo(), ARCS_FOR_EACH_TASK);
            degrees = OutDegrees.of(batch, kernel, workers);
            shares = kernel.values(batch.ownFrom(), batch.ownTo(), batch.lanes());
            sums = kernel.values(batch.ownFrom(), batch.ownTo(), batch.lanes());
            active = batch.allLanes();
        }

        @Override
        public long advance(Inbox inbox, Outbox outbox) {
            double[] base = new double[batch.lanes()];
            if (++round == 0) {
                Arrays.fill(base, 1);
            } else {
                totals = inbox.totals();
                retireLanes();
                if (active == 0) {
                    return 0;
                }
                Arrays.setAll(base, lane -> 1 - damping + damping * totals[SUNK + lane] / totals[VERTICES + lane]);
                workers.forEach(
                        tasks.length - 1, i -> kernel.sum(batch.arcs(), tasks[i], tasks[i + 1], active, shares, sums));
                inbox.forEach((vertex, lane, sum) -> sums.values[sums.at(batch.ownRow(vertex)) + lane] += sum);
            }
            outbox.total(update(base));
            if (round < rounds) {
                sendSums(outbox);
            }
            return active;
        }

        private void retireLanes() {
            for (int lane = 0; lane < batch.lanes(); lane++) {
                double vertices = totals[VERTICES + lane];
                if (vertices == 0 || (round > 1 && totals[CHANGE + lane] < tolerance * vertices)) {
                    active &= ~(1L << lane);
                }
            }
            if (round > rounds) {
                unconverged = tolerance > 0 ? active : 0;
                active = 0;
            }
        }

        /** Takes the sums to new shares, and returns this partition's totals. */
        private double[] update(double[] base) {
            int count = (batch.ownTo() - batch.ownFrom() + ROWS_FOR_EACH_TASK - 1) / ROWS_FOR_EACH_TASK;
            double[] own = new double[3 * Lanes.MOST];
            for (double[] part : workers.map(count, i -> update(batch.ownFrom() + i * ROWS_FOR_EACH_TASK, base))) {
                Arrays.setAll(own, i -> own[i] + part[i]);
            }
            // Lanes that are done keep their number of vertices, which their values are divided by.
            for (int lane = 0; lane < batch.lanes() && round > 0; lane++) {
                own[VERTICES + lane] = batch.partition().index() == 0 ? totals[VERTICES + lane] : 0;
            }
            return own;
        }

        private double[] update(int from, double[] base) {
            double[] part = new double[3 * Lanes.MOST];
            for (int row = from; row < Math.min(batch.ownTo(), from + ROWS_FOR_EACH_TASK); row++) {
                int at = shares.at(row);
                for (long left = batch.presence()[row] & active; left != 0; left &= left - 1) {
                    int lane = Long.numberOfTrailingZeros(left);
                    double rank = base[lane] + damping * sums.values[at + lane];
                    double divisor = degrees.values[at + lane];
                    if (divisor == 0) {
                        part[SUNK + lane] += rank;
                        divisor = 1;
                    }
                    part[VERTICES + lane]++;
                    part[CHANGE + lane] += Math.abs(rank - shares.values[at + lane] * divisor);
                    shares.values[at + lane] = rank / divisor;
                }
            }
            return part;
        }

        private void sendSums(Outbox outbox) {
            for (int other : batch.others()) {
                int stop = batch.firstRows()[other + 1];
                for (int from = batch.firstRows()[other]; from < stop; from += Outbox.BLOCK) {
                    int to = Math.min(stop, from + Outbox.BLOCK);
                    LaneValues block = kernel.values(from, to, batch.lanes());
                    kernel.sum(batch.arcs(), from, to, active, shares, block);
                    for (int row = from; row < to; row++) {
                        outbox.send(
                                other,
                                batch.vertices()[row],
                                batch.presence()[row] & active,
                                block.values,
                                block.at(row));
                    }
                }
            }
        }

        @Override
        public double value(int row, int lane) {
            double degree = degrees.values[degrees.at(row) + lane];
            return shares.values[shares.at(row) + lane] * (degree == 0 ? 1 : degree) / totals[VERTICES + lane];
        }

        @Override
        public long unconverged() {
            return unconverged;
        }
    }
}
