package dev.varve.algorithms.kernel;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.state.internal.replay.Lanes;
import java.util.Arrays;

/** The kernel for any JVM. An arc's lanes mostly form one run, so it loops over runs and not over single bits. */
final class ScalarKernel implements Kernel {
    @Override
    public String name() {
        return "scalar";
    }

    @Override
    public LaneValues.Doubles values(int from, int to, int lanes) {
        return new LaneValues.Doubles(from, to, lanes);
    }

    @Override
    public void sum(Arcs arcs, int from, int to, long lanes, LaneValues ends, LaneValues sums) {
        sum(arcs, from, to, lanes, (LaneValues.Doubles) ends, (LaneValues.Doubles) sums);
    }

    private static void sum(Arcs arcs, int from, int to, long lanes, LaneValues.Doubles ends, LaneValues.Doubles sums) {
        if (sums.stride == 1) {
            sumOneLane(arcs, from, to, ends, sums);
            return;
        }
        double[] in = ends.values;
        double[] total = new double[sums.stride];
        for (int row = from; row < to; row++) {
            Arrays.fill(total, 0);
            for (int arc = arcs.starts()[row]; arc < arcs.starts()[row + 1]; arc++) {
                int end = ends.at(arcs.ends()[arc]);
                double weight = arcs.weight(arc);
                for (long left = arcs.lanes()[arc] & lanes; left != 0; ) {
                    long pastRun = left + Long.lowestOneBit(left);
                    int stop = Long.numberOfTrailingZeros(pastRun);
                    for (int lane = Long.numberOfTrailingZeros(left); lane < stop; lane++) {
                        total[lane] += weight * in[end + lane];
                    }
                    left &= pastRun;
                }
            }
            System.arraycopy(total, 0, sums.values, sums.at(row), total.length);
        }
    }

    /** With one lane, every arc is in it. */
    private static void sumOneLane(Arcs arcs, int from, int to, LaneValues.Doubles ends, LaneValues.Doubles sums) {
        for (int row = from; row < to; row++) {
            double total = 0;
            for (int arc = arcs.starts()[row]; arc < arcs.starts()[row + 1]; arc++) {
                total += arcs.weight(arc) * ends.values[ends.at(arcs.ends()[arc])];
            }
            sums.values[sums.at(row)] = total;
        }
    }

    @Override
    public void updateRanks(RankValues ranks, int from, int to, RankRound round) {
        for (int row = from; row < to; row++) {
            updateRanks(ranks, row, round);
        }
    }

    private static void updateRanks(RankValues ranks, int row, RankRound round) {
        LaneValues shares = ranks.shares();
        int at = shares.at(row);
        int degreeAt = ranks.degrees().at(row);
        for (long left = Lanes.all(shares.stride) & ~(ranks.presence()[row] & round.lanes());
                left != 0;
                left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            ranks.sums().set(at + lane, shares.get(at + lane));
        }
        for (long left = ranks.presence()[row] & round.lanes(); left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            double rank = round.base()[lane] + round.damping() * ranks.sums().get(at + lane);
            double divisor = ranks.degrees().get(degreeAt + lane);
            if (divisor == 0) {
                round.sinkRank()[lane] += rank;
                divisor = 1;
            }
            round.change()[lane] += Math.abs(rank - shares.get(at + lane) * divisor);
            ranks.sums().set(at + lane, rank / divisor);
        }
    }
}
