package dev.varve.queryjob;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.apache.flink.api.common.accumulators.Accumulator;

/** A figure that each task adds once in each superstep, summed over the tasks. */
final class SuperstepTotals implements Accumulator<Long, long[]> {
    private final LongArrayList totals = new LongArrayList();

    @Override
    public synchronized void add(Long value) {
        totals.add(value.longValue());
    }

    @Override
    public synchronized long[] getLocalValue() {
        return totals.toLongArray();
    }

    @Override
    public synchronized void resetLocal() {
        totals.clear();
    }

    @Override
    public synchronized void merge(Accumulator<Long, long[]> other) {
        long[] theirs = other.getLocalValue();
        totals.size(Math.max(totals.size(), theirs.length));
        for (int i = 0; i < theirs.length; i++) {
            totals.set(i, totals.getLong(i) + theirs[i]);
        }
    }

    @Override
    public SuperstepTotals clone() {
        SuperstepTotals copy = new SuperstepTotals();
        copy.merge(this);
        return copy;
    }
}
