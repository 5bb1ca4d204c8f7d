package dev.varve.formats.check;

import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.TimeParser;
import dev.varve.schemas.Decimals;
import dev.varve.schemas.Message;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Finds a table without a header whose columns seem to be in another order than the one assumed. */
final class PositionCheck {
    private static final Pattern WHOLE = Pattern.compile("\\d{1,18}");
    private static final int MIN_ROWS = 12;
    private static final int MIN_ROWS_OF_INTERVALS = 5;
    /** The least similarity of two columns that draw on the same ids. */
    private static final double SAME_IDS = 0.3;

    private final List<ValueSketch> columns = List.of(new ValueSketch(), new ValueSketch(), new ValueSketch());
    private final DoubleSummaryStatistics starts = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics stops = new DoubleSummaryStatistics();
    /** For each column, its largest value, or -1 unless all are whole numbers. */
    private final long[] largest = new long[3];
    /** For each column, the greatest common divisor of its values. A clock often has one, and ids do not. */
    private final long[] steps = new long[3];

    private long rows;
    private int width;
    private long startsLikeTimes;
    private long notAfterStop;
    private long firstColumnFalls;
    private long lastColumnFalls;
    private long lastLikeTimes;
    private double previousFirst;
    private double previousLast;

    void see(InputRecord record) {
        if (!record.has(Role.TIME)) {
            return;
        }
        rows++;
        width = record.has(Role.WEIGHT) ? 4 : 3;
        String third = record.get(width == 4 ? Role.WEIGHT : Role.TIME);
        List<String> cells = List.of(record.get(Role.SRC), record.get(Role.DST), third);
        for (int i = 0; i < cells.size(); i++) {
            columns.get(i).add(cells.get(i));
            long whole = WHOLE.matcher(cells.get(i)).matches() ? Long.parseLong(cells.get(i)) : -1;
            largest[i] = whole < 0 || largest[i] < 0 ? -1 : Math.max(largest[i], whole);
            steps[i] = steps[i] == 1
                    ? 1
                    : BigInteger.valueOf(steps[i])
                            .gcd(BigInteger.valueOf(whole))
                            .longValue();
        }
        double first = number(record.get(Role.SRC));
        double last = number(record.get(Role.TIME));
        firstColumnFalls += first >= previousFirst ? 0 : 1;
        lastColumnFalls += last < previousLast ? 1 : 0;
        lastLikeTimes += TimeParser.looksLikeTime(record.get(Role.TIME)) ? 1 : 0;
        previousFirst = first;
        previousLast = last;
        if (width == 4 && number(third) <= last) {
            notAfterStop++;
            startsLikeTimes += TimeParser.looksLikeTime(third) ? 1 : 0;
            starts.accept(number(third));
            stops.accept(last);
        }
    }

    void report(Consumer<Message> warnings) {
        String assumed = width == 4 ? "src,dst,weight,time" : "src,dst,time";
        likelier()
                .ifPresent(order -> warnings.accept(Message.of(
                        "the columns have no header and were read as %s, but they look like %s; give {columns=%s} if so, and {columns=%s} if not.",
                        assumed.replace(',', ' '), order.replace(',', ' '), order, assumed)));
    }

    private Optional<String> likelier() {
        if (width == 4 && notAfterStop == rows && areIntervals()) {
            return Optional.of("src,dst,time,until");
        } else if (rows < MIN_ROWS) {
            return Optional.empty();
        }
        double assumed = columns.get(0).similarity(columns.get(1));
        double lastTwo = columns.get(1).similarity(columns.get(2));
        double outer = columns.get(0).similarity(columns.get(2));
        boolean firstRises = firstColumnFalls <= rows / 100 && lastColumnFalls > rows / 100;
        boolean firstIsClock = steps[0] > 1
                && steps[1] == 1
                && steps[2] == 1
                && columns.get(0).distinct() > 5
                && lastColumnFalls > rows / 100;
        if ((firstIsClock || (lastTwo >= SAME_IDS && lastTwo > 2 * assumed && firstRises))
                && lastLikeTimes < rows / 2) {
            return Optional.of(width == 4 ? "time,src,dst,weight" : "time,src,dst");
        }
        boolean fewRelations = 2 * columns.get(1).distinct()
                <= Math.min(columns.get(0).distinct(), columns.get(2).distinct());
        boolean sameRange = width == 4
                && largest[1] >= 0
                && 5 * largest[1] < Math.min(largest[0], largest[2])
                && largest[0] < 3 * largest[2]
                && largest[2] < 3 * largest[0];
        if ((sameRange || (outer >= SAME_IDS && outer > 2 * assumed))
                && fewRelations
                && (width == 4 || lastColumnFalls > rows / 100)) {
            return Optional.of(width == 4 ? "src,label,dst,time" : "src,label,dst");
        }
        return Optional.empty();
    }

    /** Whether the third column runs through the same range as the last. Weights are seldom that large, and never all below. */
    private boolean areIntervals() {
        double range = starts.getMax() - starts.getMin();
        return startsLikeTimes == rows
                || (rows >= MIN_ROWS_OF_INTERVALS
                        && range > 0
                        && 4 * range >= stops.getMax() - stops.getMin()
                        && 4 * starts.getMax() >= stops.getMax());
    }

    private static double number(String text) {
        BigDecimal number = Decimals.parse(text);
        return number == null ? Double.NaN : number.doubleValue();
    }
}
