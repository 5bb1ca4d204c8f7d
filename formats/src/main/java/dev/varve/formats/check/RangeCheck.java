package dev.varve.formats.check;

import dev.varve.formats.mapping.MappedRecord;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.schemas.Message;
import dev.varve.schemas.TimeScale;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Finds stray times, and counters that may be a spreadsheet's dates. */
public final class RangeCheck {
    private static final int STRETCH = 100;
    private static final long DAY = 86_400_000;
    private static final int MIN_RECORDS = 20;
    private static final int MAX_SAMPLE = 4096;
    // The serial dates from 1982 to 2064.
    private static final int FIRST_SERIAL_DATE = 30_000;
    private static final int LAST_SERIAL_DATE = 60_000;

    private final ReadOptions options;
    private final LongSummaryStatistics times = new LongSummaryStatistics();
    private final long[] sample = new long[MAX_SAMPLE];
    private final SplittableRandom random = new SplittableRandom(1);
    private long sampled;
    private long lastEnd = Long.MIN_VALUE;
    private TimeScale scale = TimeScale.UNTIMED;

    RangeCheck(ReadOptions options) {
        this.options = options;
    }

    /**
     * A warning if a graph's range of times has grown a hundredfold. A range counts as at least a day, or a hundred ticks.
     *
     * @param advice ends the sentence
     */
    public static Optional<Message> stretch(
            long firstBefore, long lastBefore, long first, long last, TimeScale scale, Message advice) {
        if (!isStretched(firstBefore, lastBefore, first, last, scale)) {
            return Optional.empty();
        }
        return Optional.of(Message.of(
                "the graph ran from %s to %s, and now runs from %s to %s; if some times are wrong, %s",
                scale.format(firstBefore), scale.format(lastBefore), scale.format(first), scale.format(last), advice));
    }

    void see(MappedRecord mapped, TimeScale ofRecord, boolean inSample) {
        see(mapped.activities().get(0).time(), ofRecord, inSample);
        if (ofRecord != TimeScale.UNTIMED && !mapped.intervals().isEmpty()) {
            mapped.endings().forEach(ending -> lastEnd = Math.max(lastEnd, ending.time()));
        }
    }

    void see(long time, TimeScale ofRecord, boolean inSample) {
        if (ofRecord == TimeScale.UNTIMED) {
            return;
        }
        scale = ofRecord;
        times.accept(time);
        if (inSample) {
            long slot = sampled < MAX_SAMPLE ? sampled : random.nextLong(sampled + 1);
            sampled++;
            if (slot < MAX_SAMPLE) {
                sample[(int) slot] = time;
            }
        }
    }

    void report(Consumer<Message> warnings) {
        if (scale == TimeScale.TICKS
                && !options.mapping().times().isDeclared()
                && times.getMin() >= FIRST_SERIAL_DATE
                && times.getMax() <= LAST_SERIAL_DATE) {
            warnings.accept(Message.of(
                    "times such as %d were read as counters, but may be a spreadsheet's dates; give {time-format=spreadsheet} if so, and {time-unit=ticks} if not.",
                    times.getMin()));
        }
        if (scale.isCalendar()
                && options.mapping().missing() == null
                && lastEnd > System.currentTimeMillis() + 50 * 365 * DAY) {
            warnings.accept(Message.of(
                    "an interval ends at %s, so the graph runs until then; if that stands for no end, give its text as {missing=TEXT}, and if not, {missing=}.",
                    scale.format(lastEnd)));
        }
        if (!scale.isCalendar() || sampled < MIN_RECORDS) {
            return;
        }
        long[] sorted = Arrays.stream(sample).limit(sampled).sorted().toArray();
        long low = sorted[sorted.length / MIN_RECORDS];
        long high = sorted[sorted.length - 1 - sorted.length / MIN_RECORDS];
        // Ten years at the least, since a history may well start with a trickle.
        long start = Math.min(low, high - 36 * DAY);
        String usual = "nearly all times lie between " + scale.format(low) + " and " + scale.format(high);
        if (options.limits().earliest() == null && isStretched(start, high, times.getMin(), high, scale)) {
            warnings.accept(Message.of(
                    "%s, but one is %s; {earliest=T} refuses the rows before T.", usual, scale.format(times.getMin())));
        }
        if (options.limits().maxFuture() == null && isStretched(start, high, low, times.getMax(), scale)) {
            warnings.accept(Message.of(
                    "%s, but one is %s; {max-future=1d} refuses the rows that lie ahead.",
                    usual, scale.format(times.getMax())));
        }
    }

    private static boolean isStretched(long firstBefore, long lastBefore, long first, long last, TimeScale scale) {
        return (last - first) / STRETCH >= Math.max(lastBefore - firstBefore, scale.isCalendar() ? DAY : STRETCH);
    }
}
