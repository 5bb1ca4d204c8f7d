package dev.varve.algorithms.library.centrality;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.kernel.RankRound;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.PartitionStep;
import dev.varve.state.internal.replay.Lanes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * The rounds of {@link PageRank} on one partition. It sums its own vertices' shares for every target, and sends the
 * sums for ghosts to their owners. Stored ranks are multiplied by the number of start vertices, so that the first round
 * can run before that number is known.
 */
final class PowerIteration extends PartitionStep {
    private static final int ARCS_PER_TASK = 1 << 16;

    private static final int GHOSTS_AT_ONCE = 1 << 10;

    /** Few enough rows that their sums are still in the cache when they are turned into ranks. */
    private static final int ROWS_AT_ONCE = 1 << 9;

    // Offsets of the per-lane figures in the totals. Only round 0 sends VERTICES.
    private static final int SINK_RANK = 0;
    private static final int CHANGE = Lanes.MAX_LANES;
    private static final int VERTICES = 2 * Lanes.MAX_LANES;

    private final PageRank pageRank;
    private final RankTable ranks;
    private final LongConsumer otherArcs;

    /** Whether no sums come from other partitions or from a stream, so that one pass makes both sums and ranks. */
    private final boolean hasAllArcs = batch.isWhole() && batch.arcs().ends().length > 0;

    private final int[] tasks = batch.arcs().split(batch.ownFrom(), batch.ownTo(), ARCS_PER_TASK);
    /** The own rows, in rising order, at which a walk with restart starts. */
    private final int[] sources;

    private final double[] vertices = new double[Lanes.MAX_LANES];
    private final double[] change = new double[Lanes.MAX_LANES];
    private double firstBase = 1;
    private int round = -1;
    private long active = batch.allLanes();

    /** @param otherArcs adds the shares of streamed arcs to the sums, in the given lanes */
    PowerIteration(PageRank pageRank, Batch batch, RankTable ranks, LongConsumer otherArcs, WorkerPool workers) {
        super(batch, workers);
        this.pageRank = pageRank;
        this.ranks = ranks;
        this.otherArcs = otherArcs;
        sources = Arrays.stream(pageRank.sources())
                .map(batch::ownRow)
                .filter(row -> row >= 0)
                .sorted()
                .toArray();
        Arrays.fill(change, Double.MAX_VALUE);
    }

    /**
     * Makes the first round yield these ranks. They are normalised, since an error in their sum is the slowest to fade.
     * A walk with restart ignores the seed, so that a vertex which it cannot reach gets no rank at all.
     *
     * @param seed the rank of each row of a whole graph, or NaN
     */
    PowerIteration startingFrom(double[] seed) {
        if (pageRank.sources().length > 0 || pageRank.options().damping() == 0) {
            return this;
        }
        double[] counts = batch.countOwn(IntStream.range(0, batch.rows()));
        double lowest = Arrays.stream(seed).filter(rank -> rank > 0).min().orElse(1);
        for (int lane = 0; lane < batch.lanes(); lane++) {
            double total = 0;
            for (int row = 0; row < seed.length; row++) {
                total += (batch.presence()[row] >>> lane & 1) == 0 ? 0 : seed[row] > 0 ? seed[row] : lowest;
            }
            double scale = counts[lane] / total / pageRank.options().damping();
            for (int row = 0; row < seed.length; row++) {
                if ((batch.presence()[row] >>> lane & 1) != 0) {
                    ranks.addToSum(row, lane, scale * (seed[row] > 0 ? seed[row] : lowest));
                }
            }
        }
        firstBase = 0;
        return this;
    }

    @Override
    public long advance(Inbox inbox, Outbox outbox) {
        double[] base = new double[batch.lanes()];
        if (++round == 0) {
            Arrays.fill(base, firstBase);
        } else {
            double[] totals = inbox.totals();
            retireLanes(totals);
            if (active == 0) {
                return 0;
            }
            double damping = pageRank.options().damping();
            Arrays.setAll(base, lane -> 1 - damping + damping * totals[SINK_RANK + lane] / vertices[lane]);
            if (!hasAllArcs) {
                workers.forEach(tasks.length - 1, i -> ranks.sum(tasks[i], tasks[i + 1], active));
                otherArcs.accept(active);
                inbox.forEachEntry(this::receiveSums);
            }
        }
        outbox.total(updateRanks(base));
        if (round < pageRank.options().rounds()) {
            sendSums(outbox);
        }
        return active;
    }

    private void retireLanes(double[] totals) {
        for (int lane = 0; lane < batch.lanes(); lane++) {
            if (round == 1) {
                vertices[lane] = totals[VERTICES + lane];
            } else {
                // The true change shrinks at least by the damping in each round. Any excess is rounding error.
                change[lane] =
                        Math.min(totals[CHANGE + lane], pageRank.options().damping() * change[lane]);
            }
            if (vertices[lane] == 0
                    || (round > 1 && change[lane] < pageRank.options().tolerance() * vertices[lane])) {
                active &= ~(1L << lane);
            }
        }
        if (round > pageRank.options().rounds()) {
            unconverged = pageRank.options().tolerance() > 0 ? active : 0;
            active = 0;
        }
    }

    /** Updates all own rows, and returns this partition's totals. */
    private double[] updateRanks(double[] restart) {
        boolean everywhere = pageRank.sources().length == 0;

        double[] base = everywhere ? restart : new double[restart.length];
        double[] totals = new double[round == 0 ? VERTICES + Lanes.MAX_LANES : VERTICES];
        workers.map(tasks.length - 1, i -> updateRanks(tasks[i], tasks[i + 1], base))
                .forEach(part -> add(part, totals));
        RankRound atSources = new RankRound(active, pageRank.options().damping(), restart);
        for (int row : sources) {
            ranks.updateRanks(row, row + 1, atSources);
        }
        add(atSources, totals);
        ranks.endRound();
        if (round == 0) {
            IntStream starts = everywhere ? IntStream.range(batch.ownFrom(), batch.ownTo()) : Arrays.stream(sources);
            System.arraycopy(batch.countOwn(starts), 0, totals, VERTICES, Lanes.MAX_LANES);
        }
        return totals;
    }

    /** Updates one task's rows, except the sources. */
    private RankRound updateRanks(int from, int to, double[] base) {
        RankRound part = new RankRound(active, pageRank.options().damping(), base);
        for (int first = from; first < to; first += ROWS_AT_ONCE) {
            int stop = Math.min(to, first + ROWS_AT_ONCE);
            if (hasAllArcs && round > 0) {
                ranks.sum(first, stop, active);
            }
            int next = first;
            for (int source : sources) {
                if (source >= first && source < stop) {
                    ranks.updateRanks(next, source, part);
                    next = source + 1;
                }
            }
            ranks.updateRanks(next, stop, part);
        }
        return part;
    }

    private void add(RankRound part, double[] totals) {
        for (int lane = 0; lane < batch.lanes(); lane++) {
            totals[SINK_RANK + lane] += part.sinkRank()[lane];
            totals[CHANGE + lane] += part.change()[lane];
        }
    }

    private void sendSums(Outbox outbox) {
        for (int owner : batch.others()) {
            int stop = batch.firstRows()[owner + 1];
            for (int from = batch.firstRows()[owner]; from < stop; from += GHOSTS_AT_ONCE) {
                int to = Math.min(stop, from + GHOSTS_AT_ONCE);
                LaneValues sums = ranks.sumGhosts(from, to, active);
                for (int row = from; row < to; row++) {
                    sendSums(owner, row, sums, outbox);
                }
            }
        }
    }

    private void sendSums(int owner, int row, LaneValues sums, Outbox outbox) {
        long lanes = batch.presence()[row] & active;
        if (lanes != 0) {
            ByteBuffer out = outbox.entry(owner, batch.vertices()[row], lanes, Long.bitCount(lanes) * Double.BYTES);
            for (long left = lanes; left != 0; left &= left - 1) {
                double sum = sums.get(row, Long.numberOfTrailingZeros(left));
                if (pageRank.single()) {
                    out.putFloat((float) sum);
                } else {
                    out.putDouble(sum);
                }
            }
        }
    }

    private void receiveSums(int vertex, long lanes, ByteBuffer in) {
        int row = batch.ownRow(vertex);
        for (long left = lanes; left != 0; left &= left - 1) {
            ranks.addToSum(row, Long.numberOfTrailingZeros(left), pageRank.single() ? in.getFloat() : in.getDouble());
        }
    }

    @Override
    public double value(int row, int lane) {
        return ranks.rank(row, lane) / vertices[lane];
    }
}
