package dev.varve.algorithms.kernel;

import static dev.varve.algorithms.kernel.VectorFloats.FLOATS;
import static dev.varve.algorithms.kernel.VectorFloats.INTS;
import static dev.varve.algorithms.kernel.VectorFloats.ONE;
import static dev.varve.algorithms.kernel.VectorFloats.SHIFTS;
import static dev.varve.algorithms.kernel.VectorFloats.SIGN_BIT;
import static dev.varve.algorithms.kernel.VectorFloats.TERMS;
import static dev.varve.algorithms.kernel.VectorFloats.WIDTH;

import dev.varve.state.internal.replay.Lanes;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;

/** {@link Kernel#updateRanks} in floats, for one thread. Factors of 0 and 1 leave the other lanes unchanged. */
final class VectorRankUpdate {
    private static final FloatVector ONES = FloatVector.broadcast(FLOATS, 1);

    private static final FloatVector ZEROS = FloatVector.zero(FLOATS);

    /** Takes any degree but 0 below -1; see {@link Kernel#suitFloats}. */
    private static final FloatVector MINUS_HUGE = FloatVector.broadcast(FLOATS, -0x1p50f);

    private final RankValues ranks;
    private final RankRound round;
    private final float[] degrees;
    private final float[] shares;
    private final float[] sums;

    private final float[] base = new float[Lanes.MAX_LANES];
    private final float[] sinkRank = new float[Lanes.MAX_LANES];
    private final float[] change = new float[Lanes.MAX_LANES];

    VectorRankUpdate(RankValues ranks, RankRound round) {
        this.ranks = ranks;
        this.round = round;
        degrees = ((LaneValues.Floats) ranks.degrees()).values;
        shares = ((LaneValues.Floats) ranks.shares()).values;
        sums = ((LaneValues.Floats) ranks.sums()).values;

        for (long left = round.lanes(); left != 0; left &= left - 1) {
            base[Long.numberOfTrailingZeros(left)] = (float) round.base()[Long.numberOfTrailingZeros(left)];
        }
    }

    void updateRanks(int from, int to) {
        for (int first = from; first < to; first += TERMS) {
            updateRows(first, Math.min(to, first + TERMS));
            for (int lane = 0; lane < Lanes.MAX_LANES; lane++) {
                round.sinkRank()[lane] += sinkRank[lane];
                round.change()[lane] += change[lane];
            }
            Arrays.fill(sinkRank, 0);
            Arrays.fill(change, 0);
        }
    }

    private void updateRows(int from, int to) {
        FloatVector damping = FloatVector.broadcast(FLOATS, (float) round.damping());
        for (int row = from; row < to; row++) {
            long lanes = ranks.presence()[row] & round.lanes();
            for (int lane = 0; lane < ranks.shares().stride; lane += WIDTH) {
                int at = ranks.shares().at(row) + lane;
                FloatVector open = IntVector.broadcast(INTS, (int) (lanes >>> lane))
                        .lanewise(VectorOperators.LSHL, SHIFTS)
                        .lanewise(VectorOperators.ASHR, SIGN_BIT)
                        .and(ONE)
                        .reinterpretAsFloats();
                FloatVector degree = FloatVector.fromArray(FLOATS, degrees, at);
                FloatVector isSink = degree.fma(MINUS_HUGE, ONES).max(ZEROS);
                FloatVector divisor = degree.add(isSink);
                FloatVector old = FloatVector.fromArray(FLOATS, shares, at);
                FloatVector moving = old.mul(open);
                FloatVector rank = FloatVector.fromArray(FLOATS, sums, at)
                        .fma(damping, FloatVector.fromArray(FLOATS, base, lane))
                        .mul(open);
                FloatVector share = rank.div(divisor);
                old.sub(moving).add(share).intoArray(sums, at);
                rank.fma(isSink, FloatVector.fromArray(FLOATS, sinkRank, lane)).intoArray(sinkRank, lane);
                share.sub(moving)
                        .abs()
                        .fma(divisor, FloatVector.fromArray(FLOATS, change, lane))
                        .intoArray(change, lane);
            }
        }
    }
}
