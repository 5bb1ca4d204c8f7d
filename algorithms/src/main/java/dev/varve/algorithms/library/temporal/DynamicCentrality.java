package dev.varve.algorithms.library.temporal;

import static java.util.Objects.requireNonNull;

import dev.varve.algorithms.batch.ArcLayout;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.definition.AlgorithmContext;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.PartitionStep;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.SparseMatrixProduct;
import dev.varve.algorithms.step.Step;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Periods;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.parameter.DurationValue;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.store.StoreView;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Dynamic centrality (Lerman, Ghosh and Kang 2010). Time is cut into intervals. A(i) holds the arcs that are added in
 * interval i, and R(i) = A(i) + gamma R(i - 1) remembers earlier ones. A vertex's centrality sums, over all paths from
 * it that take one hop of R in each of some consecutive intervals, the product of their entries and alpha for each hop.
 *
 * <p>Going back from the last interval, y(i) = alpha R(i) (1 + y(i + 1)) holds the paths that start in interval i. Each
 * interval is one product for all lanes.
 */
public record DynamicCentrality(Periods intervals, long firstTime, double alpha, double gamma) implements Program {
    private static final Parameter<DurationValue> INTERVAL =
            Parameter.duration("interval", "How long an interval is. By default 1mo, or 1 where times are counters.");
    private static final Parameter<Double> ALPHA = Parameter.of(
                    "alpha", "X", ValueType.FRACTION, "The decay factor of a path per hop.")
            .withDefault("0.1");
    private static final Parameter<Double> GAMMA = Parameter.of(
                    "gamma", "X", ValueType.FRACTION, "The decay factor of an arc per interval.")
            .withDefault("0.5");

    public static final AlgorithmDefinition ALGORITHM = new AlgorithmDefinition(
            "dynamic-centrality",
            "Rank vertices by their influence along paths through time.",
            List.of(ResultColumn.score("centrality")),
            List.of(INTERVAL, ALPHA, GAMMA),
            "interval=7d every=1mo top=5",
            DynamicCentrality::of);

    private static final int MAX_INTERVALS = 100_000;

    private static Program of(AlgorithmContext context) {
        StoreView graph = context.graph();
        TimeScale scale = graph.timeScale();
        Span interval = context.has(INTERVAL)
                ? context.get(INTERVAL).resolve(scale)
                : Span.parse(scale.isCalendar() ? "1mo" : "1", scale);
        Periods intervals = new Periods(
                interval, scale, interval.isWholeDays() ? context.view().zone() : ZoneOffset.UTC);
        return new DynamicCentrality(intervals, graph.firstTime().orElse(0), context.get(ALPHA), context.get(GAMMA));
    }

    @Override
    public ArcLayout layout() {
        return new ArcLayout(ArcLayout.Grouping.BOTH_WAYS, ArcLayout.Detail.CONTACTS);
    }

    @Override
    public int bytesPerValue() {
        return 3 * Double.BYTES;
    }

    /** The contacts are merged in lists, and then copied. */
    @Override
    public long bytesForEdges(long edges, long changing) {
        return 40 * edges;
    }

    @Override
    public Step start(Batch batch, Kernel kernel, WorkerPool workers) {
        return new Paths(batch, kernel, workers);
    }

    private final class Paths extends PartitionStep {
        /** As with seals, an interval includes the boundary at its end; but a period includes the one at its start. */
        private final long lead = batch.snapshots().periods().isPresent() ? 1 : 0;

        private final SparseMatrixProduct product;
        private final LaneValues.Doubles centralities;
        // Each lane's first and last interval.
        private final long[] firsts = new long[batch.lanes()];
        private final long[] lasts = new long[batch.lanes()];
        /** The numbers of the intervals that any lane has, in order. */
        private final long[] covered;
        /** One arc per pair and interval, whose weight is its entry in R. */
        private final IntervalArcs merged;

        private final double[] decay;
        private long current = Long.MAX_VALUE;

        Paths(Batch batch, Kernel kernel, WorkerPool workers) {
            super(batch, workers);
            Snapshots snapshots = batch.snapshots();
            long longest = 0;
            for (int lane = 0; lane < batch.lanes(); lane++) {
                firsts[lane] = number(Math.max(firstTime, snapshots.windowStart(lane) + 1));
                lasts[lane] = number(snapshots.time(lane));
                longest = Math.max(longest, lasts[lane] - firsts[lane] + 1);
            }
            if (longest > MAX_INTERVALS) {
                throw BadInputException.of(
                        "a snapshot spans over 100,000 intervals; give a longer {interval}, or a {window}.");
            }
            decay = new double[(int) longest];
            Arrays.setAll(decay, age -> Math.pow(gamma, age));
            covered = coveredIntervals();
            long lastEnd = boundaryAfter(snapshots.last());
            long[] ends = Arrays.stream(covered)
                    .map(number -> intervals.floor(intervals.step(lastEnd, number - lasts[lasts.length - 1])) - lead)
                    .toArray();
            merged = IntervalArcs.of(batch, ends);
            product = new SparseMatrixProduct(batch, kernel, workers);
            Arrays.fill(product.input.values, 1);
            centralities = kernel.values(batch.ownFrom(), batch.ownTo(), batch.lanes());
        }

        /** The number of the interval that holds a time. */
        private long number(long time) {
            return intervals.number(boundaryAfter(time));
        }

        private long boundaryAfter(long time) {
            return intervals.next(time + lead - 1);
        }

        private long[] coveredIntervals() {
            LongStream.Builder numbers = LongStream.builder();
            for (int lane = 0; lane < batch.lanes(); lane++) {
                boolean startsLater = lane > 0 && firsts[lane - 1] <= firsts[lane];
                long first = startsLater ? Math.max(firsts[lane], lasts[lane - 1] + 1) : firsts[lane];
                LongStream.rangeClosed(first, lasts[lane]).forEach(numbers);
            }
            return numbers.build().sorted().distinct().toArray();
        }

        @Override
        public long advance(Inbox inbox, Outbox outbox) {
            current = IntStream.range(0, batch.lanes())
                    .filter(lane -> firsts[lane] <= Math.min(lasts[lane], current - 1))
                    .mapToLong(lane -> Math.min(lasts[lane], current - 1))
                    .max()
                    .orElse(Long.MIN_VALUE + 1);
            long lanes = Lanes.matching(batch.lanes(), lane -> firsts[lane] <= current && current <= lasts[lane]);
            if (lanes == 0) {
                return 0;
            }
            double[] weights = requireNonNull(merged.arcs().weights());
            int[] ofArc = merged.intervals();

            workers.forRanges(0, weights.length, 1 << 16, (from, to) -> {
                for (int arc = from; arc < to; arc++) {
                    long age = current - covered[ofArc[arc]];
                    weights[arc] = age < 0 || age >= decay.length ? 0 : alpha * decay[(int) age];
                }
            });
            product.multiply(merged.arcs(), lanes, inbox);
            product.forEach(lanes, 0, this::extend);
            product.share(lanes, outbox);
            return batch.allLanes();
        }

        private void extend(int row, int lane, double[] none) {
            double paths = product.output.get(row, lane);
            centralities.add(row, lane, paths);
            if (!Double.isFinite(value(row, lane))) {
                throw BadInputException.of(
                        "the centralities have outgrown a double; lower {alpha}, or lengthen {interval}.");
            }
            product.input.set(row, lane, 1 + paths);
        }

        @Override
        public double value(int row, int lane) {
            return centralities.get(row, lane);
        }
    }
}
