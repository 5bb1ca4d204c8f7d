package dev.varve.state.internal.view;

import dev.varve.schemas.BadInputException;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/**
 * The contacts of one edge in order of time, and their aggregate. Values are always combined from the earliest in the
 * window on, so a sum is rounded in the same way whichever snapshots share a batch.
 */
public final class Contacts {
    private final WeightRule.Aggregate aggregate;
    private final boolean windowed;

    /** Filled only if there are windows. */
    private final LongArrayList times = new LongArrayList();

    private final DoubleArrayList values = new DoubleArrayList();

    // The contacts in [from, to) are in the running aggregate.
    private int from;
    private int to;
    private long count;
    private double combined;

    /** @param windowed whether aggregates may start at later contacts than the first */
    public Contacts(WeightRule.Aggregate aggregate, boolean windowed) {
        this.aggregate = aggregate;
        this.windowed = windowed;
    }

    public void clear() {
        times.clear();
        values.clear();
        restartAt(0);
    }

    /** @param value NaN if the contact has none */
    public void add(long time, double value) {
        if (windowed) {
            times.add(time);
            values.add(value);
        } else {
            combine(value);
        }
    }

    /** 0 if there are no windows. */
    public int size() {
        return times.size();
    }

    public long time(int index) {
        return times.getLong(index);
    }

    /** The index of the first contact after a time, or {@link #size} if there is none. */
    public int firstAfter(long time) {
        int low = 0;
        for (int high = size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (times.getLong(middle) > time) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** The aggregate of the contacts from an index on, or 0 if none of them has a value. */
    public double weightFrom(int first) {
        if (aggregate == WeightRule.Aggregate.COUNT && windowed) {
            return size() - first;
        }
        if (first != from) {
            restartAt(first);
        }
        while (to < size()) {
            combine(values.getDouble(to++));
        }
        if (Double.isInfinite(combined)) {
            throw BadInputException.of(
                    "a sum for {weight-by} is too large for a double; leave out the extreme contacts with {where}.");
        }
        return switch (aggregate) {
            case COUNT -> (double) count;
            case MEAN -> combined / (double) Math.max(1, count);
            default -> combined;
        };
    }

    private void restartAt(int first) {
        from = first;
        to = first;
        count = 0;
        combined = 0;
    }

    private void combine(double value) {
        if (!Double.isNaN(value)) {
            combined = count++ == 0
                    ? value
                    : switch (aggregate) {
                        case MIN -> Math.min(combined, value);
                        case MAX -> Math.max(combined, value);
                        case COUNT -> 0;
                        default -> combined + value;
                    };
        }
    }
}
