package dev.varve.algorithms.library.centrality;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.kernel.RankRound;
import dev.varve.algorithms.kernel.RankValues;
import java.util.List;

/** The ranks of a partition's own rows, stored as {@link RankValues}. Threads may work on different rows at once. */
final class RankTable {
    private final Batch batch;
    private final Kernel kernel;
    private final boolean single;
    private final LaneValues degrees;

    private LaneValues shares;
    private LaneValues sums;

    /** @param batch with its arcs grouped by target */
    RankTable(Batch batch, Kernel kernel, boolean single, WorkerPool workers) {
        this.batch = batch;
        this.kernel = kernel;
        this.single = single && Kernel.suitFloats(batch.arcs());
        // Allocating fresh memory is slow, so the tables are allocated in parallel.
        List<LaneValues> tables = workers.map(2, i -> values(batch.ownFrom(), batch.ownTo()));
        shares = tables.get(0);
        sums = tables.get(1);
        degrees = OutWeights.of(batch, kernel, this.single, workers);
    }

    /** Adds a streamed arc to its source's degree. */
    void addToDegree(int row, long lanes, double weight) {
        OutWeights.add(degrees, row, lanes, weight);
    }

    /** Sums the shares that arrive at own rows {@code [from, to)}. */
    void sum(int from, int to, long lanes) {
        kernel.sum(batch.arcs(), from, to, lanes, shares, sums);
    }

    /** Sums the shares that arrive at ghost rows {@code [from, to)}. */
    LaneValues sumGhosts(int from, int to, long lanes) {
        LaneValues block = values(from, to);
        kernel.sum(batch.arcs(), from, to, lanes, shares, block);
        return block;
    }

    /** Adds the share of a streamed arc to its target's sums. */
    void follow(int from, int to, long lanes, double weight) {
        for (long left = lanes; left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            addToSum(to, lane, weight * shares.get(from, lane));
        }
    }

    void addToSum(int row, int lane, double share) {
        sums.add(row, lane, share);
    }

    /** Computes the new ranks of own rows from their sums. They take effect with {@link #endRound}. */
    void updateRanks(int from, int to, RankRound round) {
        kernel.updateRanks(new RankValues(batch.presence(), degrees, shares, sums), from, to, round);
    }

    /** To be called once every own row is updated. */
    void endRound() {
        LaneValues updated = sums;
        sums = shares;
        shares = updated;
    }

    double rank(int row, int lane) {
        double degree = degrees.get(row, lane);
        return shares.get(row, lane) * (degree == 0 ? 1 : degree);
    }

    private LaneValues values(int from, int to) {
        return single ? kernel.floatValues(from, to, batch.lanes()) : kernel.values(from, to, batch.lanes());
    }
}
