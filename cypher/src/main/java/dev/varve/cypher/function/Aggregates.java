package dev.varve.cypher.function;

import static java.util.Objects.requireNonNull;

import dev.varve.cypher.runtime.Accumulator;
import dev.varve.cypher.runtime.Equivalence;
import dev.varve.cypher.runtime.Holding;
import dev.varve.cypher.runtime.LaneTotals;
import dev.varve.cypher.runtime.Ordering;
import dev.varve.cypher.runtime.Spellings;
import dev.varve.cypher.syntax.Form;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.expression.ExpressionException;
import dev.varve.schemas.expression.Functions;
import dev.varve.schemas.expression.Values;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The accumulators of the aggregates. */
public final class Aggregates {
    private Aggregates() {}

    public static Accumulator.Factory of(Form.Aggregate call) {
        String function = call.function();
        Accumulator.Factory plain = switch (function) {
            case "count" -> Count::new;
            case "sum", "avg" -> (lanes, holding) -> new Sum(function.equals("avg"), lanes, holding, call.position());
            case "min", "max" -> (lanes, holding) -> new Extreme(function.equals("max") ? 1 : -1, lanes, holding);
            default -> (lanes, holding) -> new Collected(function, holding);
        };
        return call.distinct() ? (lanes, holding) -> new Once(plain.create(lanes, holding), holding) : plain;
    }

    /** Whether it gives the same for any number of copies of a row. */
    public static boolean ignoresRepeats(Form.Aggregate call) {
        return call.distinct() || call.function().matches("min|max");
    }

    private static final class Count implements Accumulator {
        private final LaneTotals totals;
        private final int lanes;
        private long @Nullable [] counted;

        Count(int lanes, Holding holding) {
            this.lanes = lanes;
            holding.add(64 + 16L * lanes);
            totals = new LaneTotals(lanes);
        }

        @Override
        public void add(@Nullable Object[] values, long mask, long @Nullable [] counts) {
            if (counts == null) {
                totals.add(mask, 1);
            } else {
                totals.add(mask, counts);
            }
        }

        @Override
        public void merge(Accumulator other) {
            totals.addAll(((Count) other).totals);
        }

        @Override
        public Object result(int lane) {
            if (counted == null) {
                counted = new long[lanes];
                totals.drainTo(counted);
            }
            return counted[lane];
        }
    }

    /** Whole numbers are summed exactly, so that neither the order of the rows nor a passing overflow changes the result. */
    private static final class Sum implements Accumulator {
        private final boolean mean;
        private final int position;
        private final long[] counts;
        // The sum of the whole numbers is high * 2^32 + low.
        private final long[] high;
        private final long[] low;
        private final double[] fractions;
        /** What rounding has taken from the fractions (Neumaier 1974). With it their sum has twice the digits, so its order seldom shows. */
        private final double[] lost;

        private long withFractions;

        Sum(boolean mean, int lanes, Holding holding, int position) {
            this.mean = mean;
            this.position = position;
            holding.add(128 + 40L * lanes);
            counts = new long[lanes];
            high = new long[lanes];
            low = new long[lanes];
            fractions = new double[lanes];
            lost = new double[lanes];
        }

        @Override
        public void add(@Nullable Object[] values, long lanes, long @Nullable [] repeats) {
            long whole = values[0] instanceof Long number ? number : 0;
            double fraction = values[0] instanceof Long ? 0 : Functions.number(requireNonNull(values[0]));
            withFractions |= values[0] instanceof Long ? 0 : lanes;
            for (long left = lanes; left != 0; left &= left - 1) {
                add(Long.numberOfTrailingZeros(left), 1, whole >> 32, whole & 0xffffffffL, fraction);
            }
        }

        @Override
        public void merge(Accumulator other) {
            Sum theirs = (Sum) other;
            withFractions |= theirs.withFractions;
            for (int lane = 0; lane < counts.length; lane++) {
                add(lane, theirs.counts[lane], theirs.high[lane], theirs.low[lane], theirs.fractions[lane]);
                lost[lane] += theirs.lost[lane];
            }
        }

        @Override
        public @Nullable Object result(int lane) {
            double total = 0x1p32 * (double) high[lane]
                    + (double) low[lane]
                    + (fractions[lane] + (Double.isFinite(fractions[lane]) ? lost[lane] : 0));
            if (mean) {
                return counts[lane] == 0 ? null : total / (double) counts[lane];
            } else if ((withFractions >>> lane & 1) != 0) {
                return total;
            }
            return ExpressionException.at(position, () -> Math.multiplyExact(high[lane], 1L << 32) + low[lane]);
        }

        private void add(int lane, long count, long upper, long lower, double fraction) {
            counts[lane] += count;
            high[lane] += upper + ((low[lane] + lower) >> 32);
            low[lane] = (low[lane] + lower) & 0xffffffffL;
            double before = fractions[lane];
            fractions[lane] += fraction;
            lost[lane] += Math.abs(before) >= Math.abs(fraction)
                    ? (before - fractions[lane]) + fraction
                    : (fraction - fractions[lane]) + before;
        }
    }

    private static final class Extreme implements Accumulator {
        private final int sign;
        private final @Nullable Object[] best;

        Extreme(int sign, int lanes, Holding holding) {
            this.sign = sign;
            holding.add(64 + 20L * lanes);
            best = new Object[lanes];
        }

        @Override
        @SuppressWarnings(
                "ReferenceEquality") // Neighbouring lanes mostly hold the same object, and need one comparison.
        public void add(@Nullable Object[] values, long lanes, long @Nullable [] counts) {
            Object compared = null;
            boolean better = true;
            for (long left = lanes; left != 0; left &= left - 1) {
                int lane = Long.numberOfTrailingZeros(left);
                if (best[lane] != compared) {
                    compared = best[lane];
                    better = compared == null || isBetter(values[0], compared);
                }
                best[lane] = better ? values[0] : compared;
            }
        }

        @Override
        public void merge(Accumulator other) {
            for (int lane = 0; lane < best.length; lane++) {
                Object theirs = other.result(lane);
                if (theirs != null) {
                    add(new Object[] {theirs}, 1L << lane, null);
                }
            }
        }

        @Override
        public @Nullable Object result(int lane) {
            return best[lane];
        }

        /** Of 1 and 1.0 the whole number wins, whichever came first. */
        private boolean isBetter(@Nullable Object value, Object old) {
            int order = sign * Ordering.compare(value, old);
            return order > 0 || (order == 0 && value instanceof Long);
        }
    }

    /** The aggregates that need all values. */
    private static final class Collected implements Accumulator {
        private final String function;
        private final Holding holding;
        private final List<Object> values = new ArrayList<>();
        private final LongArrayList masks = new LongArrayList();
        /** Beside each value, for a percentile. */
        private final DoubleArrayList percentiles = new DoubleArrayList();

        Collected(String function, Holding holding) {
            this.function = function;
            this.holding = holding;
            holding.add(128);
        }

        @Override
        public void add(@Nullable Object[] given, long lanes, long @Nullable [] counts) {
            if (!function.equals("collect")) {
                Functions.number(requireNonNull(given[0]));
            }
            double percentile = given.length == 1 ? 0 : given[1] instanceof Number number ? number.doubleValue() : -1;
            if (!(percentile >= 0 && percentile <= 1)) {
                throw new BadInputException(
                        "the percentile is " + Values.describe(given[1]) + "; give a number from 0 to 1.");
            }
            holding.add(24, given[0]);
            values.add(requireNonNull(given[0]));
            masks.add(lanes);
            if (given.length > 1) {
                percentiles.add(percentile);
            }
        }

        @Override
        public void merge(Accumulator other) {
            Collected theirs = (Collected) other;
            values.addAll(theirs.values);
            masks.addAll(theirs.masks);
            percentiles.addAll(theirs.percentiles);
        }

        @Override
        public @Nullable Object result(int lane) {
            List<Object> own = new ArrayList<>();
            double percentile = 0;
            for (int i = 0; i < values.size(); i++) {
                if ((masks.getLong(i) >>> lane & 1) != 0) {
                    own.add(values.get(i));
                    percentile = percentiles.isEmpty() ? 0 : Math.max(percentile, percentiles.getDouble(i));
                }
            }
            if (function.equals("collect")) {
                return own;
            }
            own.sort(Ordering::compare);
            double[] numbers = own.stream().mapToDouble(Functions::number).toArray();
            if (function.startsWith("stdev")) {
                return deviation(numbers, function.equals("stdev") ? 1 : 0);
            } else if (own.isEmpty()) {
                return null;
            } else if (function.equals("percentiledisc")) {
                return own.get(Math.max(0, (int) Math.ceil(percentile * own.size()) - 1));
            }
            double place = percentile * (numbers.length - 1);
            double below = numbers[(int) place];
            return below + (place - Math.floor(place)) * (numbers[(int) Math.ceil(place)] - below);
        }

        private static double deviation(double[] numbers, int lostFreedom) {
            double mean = Arrays.stream(numbers).average().orElse(0);
            double squares = Arrays.stream(numbers)
                    .map(each -> (each - mean) * (each - mean))
                    .sum();
            return numbers.length < 2 ? 0 : Math.sqrt(squares / (numbers.length - lostFreedom));
        }
    }

    /** {@code DISTINCT}: passes each value on once for each lane. */
    private static final class Once implements Accumulator {
        private final Accumulator inner;
        private final Holding holding;
        private final Map<Object, Spellings> seen = new HashMap<>();

        Once(Accumulator inner, Holding holding) {
            this.inner = inner;
            this.holding = holding;
            holding.add(96);
        }

        @Override
        public void add(@Nullable Object[] values, long lanes, long @Nullable [] counts) {
            Spellings known = seen.computeIfAbsent(Equivalence.key(values[0]), key -> {
                holding.add(112, key);
                return new Spellings(values);
            });
            long fresh = lanes & ~known.lanes();
            if (fresh != 0) {
                inner.add(values, fresh, null);
                known.add(values, fresh);
            }
        }

        @Override
        public void merge(Accumulator other) {
            ((Once) other).seen.values().forEach(each -> each.forEach((values, lanes) -> add(values, lanes, null)));
        }

        @Override
        public @Nullable Object result(int lane) {
            return inner.result(lane);
        }
    }
}
