package dev.varve.algorithms.library.centrality;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.kernel.RankRound;
import dev.varve.algorithms.kernel.RankValues;
import java.util.List;

/**
 * The ranks of a partition's own rows. They are kept as {@link RankValues}. Threads may work on different rows at once.
 */
final class RankTable {
    private final Batch batch;
    private final Kernel kernel;
    private final boolean single;
    private final LaneValues degrees;

    private final LaneValues shares;
    private final LaneValues sums;

    /** @param batch with its arcs grouped by target */
    RankTable(Batch batch, Kernel kernel, boolean single, WorkerPool workers) {
        this.batch = batch;
        this.kernel = kernel;
        this.single = single;
        // Fresh memory is slow to get, so threads share that too.
        List<LaneValues> tables = workers.map(2, i -> values(batch.ownFrom(), batch.ownTo()));
        shares = tables.get(0);
        sums = tables.get(1);
        degrees = OutWeights.of(batch, kernel, single, workers);
    }

    /** Counts an arc that the batch does not hold. */
    void addToDegree(int row, long lanes, double weight) {
        OutWeights.add(degrees, row, lanes, weight);
    }

    /** Sets the sums of own rows to the shares that their arcs bring. */
    void sum(int from, int to, long lanes) {
        kernel.sum(batch.arcs(), from, to, lanes, shares, sums);
    }

    /** The same for ghosts. */
    LaneValues sumGhosts(int from, int to, long lanes) {
        LaneValues block = values(from, to);
        kernel.sum(batch.arcs(), from, to, lanes, shares, block);
        return block;
    }

    /** Adds to the sums what an arc brings that the batch does not hold. */
    void follow(int from, int to, long lanes, double weight) {
        for (long left = lanes; left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            addToSum(to, lane, weight * shares.get(shares.at(from) + lane));
        }
    }

    void addToSum(int row, int lane, double share) {
        sums.add(sums.at(row) + lane, share);
    }

    /** Takes the sums of own rows to their new ranks. */
    void settle(int from, int to, RankRound round) {
        kernel.settle(new RankValues(batch.presence(), degrees, shares, sums), from, to, round);
    }

    double rank(int row, int lane) {
        double degree = degrees.get(degrees.at(row) + lane);
        return shares.get(shares.at(row) + lane) * (degree == 0 ? 1 : degree);
    }

    private LaneValues values(int from, int to) {
        return single ? kernel.roughValues(from, to, batch.lanes()) : kernel.values(from, to, batch.lanes());
    }
}
