package dev.varve.algorithms.library.structure;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneInts;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Mirrors;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.PartitionStep;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Step;
import dev.varve.schemas.Message;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import dev.varve.state.internal.replay.Lanes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Effective radii and the effective diameter, as in HADI (Kang, Tsourakakis, Appel, Faloutsos and Leskovec 2011). After
 * h rounds of merging its out-neighbours' {@link HyperLogLog} counters, a vertex has counted all within h hops.
 *
 * <p>A first run finds how many vertices each vertex reaches in the end, and a second finds when it has reached 90% of
 * them. Keeping every round's counts instead would take memory in proportion to the diameter.
 */
public record EffectiveRadius(int registers) implements Program {
    private static final ValueType<Double> POWER_OF_TWO = ValueType.number(
            value -> value >= 16 && value <= 4096 && value == Integer.highestOneBit((int) value),
            "a power of two from 16 to 4096");
    private static final Parameter<Double> REGISTERS = Parameter.of(
                    "registers",
                    "N",
                    POWER_OF_TWO,
                    "Bytes per counter: 16, 32, ... 4096. Four times as many halve the error.")
            .withDefault("64");

    public static final AlgorithmDefinition ALGORITHM = new AlgorithmDefinition(
            "radius",
            "Estimate effective radii and the diameter: the hops that cover nine tenths of all that is reachable.",
            List.of(ResultColumn.distance("radius"), ResultColumn.score("reached"), ResultColumn.distance("diameter")),
            List.of(REGISTERS),
            "every=1mo top=1",
            context -> new EffectiveRadius(context.get(REGISTERS).intValue()));

    private static final double SHARE = 0.9;
    private static final int ARCS_PER_TASK = 1 << 13;

    // Offsets of the per-lane figures in the totals.
    private static final int PAIRS = 0;
    private static final int CHANGED = Lanes.MAX_LANES;
    private static final int BELOW_TARGET = 2 * Lanes.MAX_LANES;

    @Override
    public Optional<Message> caveat() {
        return Optional.of(Message.of(
                "These are estimates: the counts behind them have a standard error of %.1f%%; {registers} lowers it.",
                100 * HyperLogLog.standardError(registers)));
    }

    @Override
    public int bytesPerValue() {
        return 2 * registers + 2 * Double.BYTES + Integer.BYTES;
    }

    @Override
    public Step start(Batch batch, Kernel kernel, WorkerPool workers) {
        return new Growth(batch, kernel, workers);
    }

    private final class Growth extends PartitionStep {
        private final Mirrors mirrors = new Mirrors(batch);
        private final int[] tasks = batch.arcs().split(batch.ownFrom(), batch.ownTo(), ARCS_PER_TASK);
        private final HyperLogLog counters = new HyperLogLog(0, batch.rows(), batch.lanes(), registers);
        private final HyperLogLog next = new HyperLogLog(batch.ownFrom(), batch.ownTo(), batch.lanes(), registers);
        /** The highest estimate so far, so that counts never fall. */
        private final LaneValues.Doubles counts;
        /** The counts at the end of the first run. */
        private final LaneValues.Doubles reached;

        private final LaneInts radii = new LaneInts(batch.ownFrom(), batch.ownTo(), batch.lanes());
        /** For each number of hops, the pairs within it in each lane. */
        private final List<double[]> pairs = new ArrayList<>();

        private final double[] diameters = new double[Lanes.MAX_LANES];
        private final long[] changed = new long[batch.rows()];
        private boolean second;
        private int hops = -1;

        Growth(Batch batch, Kernel kernel, WorkerPool workers) {
            super(batch, workers);
            counts = kernel.values(batch.ownFrom(), batch.ownTo(), batch.lanes());
            reached = kernel.values(batch.ownFrom(), batch.ownTo(), batch.lanes());
        }

        @Override
        public long advance(Inbox inbox, Outbox outbox) {
            double[] last = inbox.totals();
            if (hops >= 0 && second && !any(last, BELOW_TARGET)) {
                return 0;
            } else if (hops >= 0 && !second) {
                double[] before = pairs.isEmpty() ? new double[Lanes.MAX_LANES] : pairs.get(pairs.size() - 1);
                pairs.add(IntStream.range(0, Lanes.MAX_LANES)
                        .mapToDouble(lane -> before[lane] + last[PAIRS + lane])
                        .toArray());
                if (!any(last, CHANGED)) {
                    startSecondRun();
                }
            }
            long[] grown = new long[batch.rows()];
            if (++hops == 0) {
                workers.forRows(0, batch.rows(), 1 << 8, this::reset);
                System.arraycopy(batch.presence(), 0, changed, 0, changed.length);
            } else {
                mirrors.receive(inbox, this::receive);
                workers.forEach(
                        tasks.length - 1,
                        i -> IntStream.range(tasks[i], tasks[i + 1]).forEach(row -> grown[row] = grow(row)));
                Arrays.fill(changed, 0);
            }
            outbox.total(updateCounts(grown));
            mirrors.send(outbox, row -> hops == 0 ? 0 : changed[row], registers, this::send);
            return batch.allLanes();
        }

        private void reset(int row) {
            String id = batch.graph().id(batch.vertices()[row]);
            counters.reset(row, id);
            if (batch.isOwn(row)) {
                next.reset(row, id);
            }
        }

        /** Merges the counters of the row's changed neighbours, and returns the lanes in which it may have grown. */
        private long grow(int row) {
            Arcs arcs = batch.arcs();
            long touched = 0;
            for (int arc = arcs.starts()[row]; arc < arcs.starts()[row + 1]; arc++) {
                long lanes = arcs.lanes()[arc] & changed[arcs.ends()[arc]];
                touched |= lanes;
                while (lanes != 0) {
                    long pastRun = lanes + Long.lowestOneBit(lanes);
                    int first = Long.numberOfTrailingZeros(lanes);
                    next.merge(row, counters, arcs.ends()[arc], first, Long.numberOfTrailingZeros(pastRun));
                    lanes &= pastRun;
                }
            }
            return touched;
        }

        private double[] updateCounts(long[] grown) {
            return workers.sum(tasks.length - 1, 3 * Lanes.MAX_LANES, (part, i) -> {
                IntStream.range(tasks[i], tasks[i + 1]).forEach(row -> updateCounts(row, grown[row], part));
            });
        }

        private void updateCounts(int row, long grown, double[] totals) {
            for (long left = batch.presence()[row]; left != 0; left &= left - 1) {
                int lane = Long.numberOfTrailingZeros(left);
                int at = counts.at(row) + lane;
                if (hops == 0 || ((grown >>> lane & 1) != 0 && counters.copy(row, lane, next))) {
                    double count = hops == 0 ? 1 : Math.max(counts.get(at), counters.estimate(row, lane));
                    totals[PAIRS + lane] += count - counts.get(at);
                    totals[CHANGED + lane]++;
                    counts.set(at, count);
                    changed[row] |= 1L << lane;
                }
                if (second && counts.get(at) < SHARE * reached.get(at)) {
                    radii.values[radii.at(row) + lane] = hops + 1;
                    totals[BELOW_TARGET + lane]++;
                }
            }
        }

        /** The diameter is over pairs of different vertices, and is interpolated between whole numbers of hops. */
        private void startSecondRun() {
            for (int lane = 0; lane < batch.lanes(); lane++) {
                double vertices = pairs.get(0)[lane];
                double wanted = vertices + SHARE * (pairs.get(pairs.size() - 1)[lane] - vertices);
                for (int h = 1; h < pairs.size() && pairs.get(h - 1)[lane] < wanted; h++) {
                    double before = pairs.get(h - 1)[lane];
                    diameters[lane] = h - 1 + Math.min(1, (wanted - before) / (pairs.get(h)[lane] - before));
                }
            }
            System.arraycopy(counts.values, 0, reached.values, 0, counts.values.length);
            second = true;
            hops = -1;
        }

        private void send(int row, long lanes, ByteBuffer out) {
            for (long left = lanes; left != 0; left &= left - 1) {
                int at = counters.at(row, Long.numberOfTrailingZeros(left));
                Arrays.stream(counters.words, at, at + counters.size).forEach(out::putLong);
            }
        }

        private void receive(int row, long lanes, ByteBuffer in) {
            changed[row] = lanes;
            for (long left = lanes; left != 0; left &= left - 1) {
                int at = counters.at(row, Long.numberOfTrailingZeros(left));
                IntStream.range(at, at + counters.size).forEach(word -> counters.words[word] = in.getLong());
            }
        }

        private static boolean any(double[] totals, int figure) {
            return Arrays.stream(totals, figure, figure + Lanes.MAX_LANES).anyMatch(count -> count > 0);
        }

        @Override
        public double value(int row, int lane) {
            return radii.get(row, lane);
        }

        @Override
        public List<Values> extraColumns() {
            return List.of((row, lane) -> reached.get(row, lane), (row, lane) -> diameters[lane]);
        }
    }
}
