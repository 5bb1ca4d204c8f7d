package dev.varve.algorithms.library.temporal;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.TimeEncoding;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * A batch's contacts, merged into one arc per pair and interval. The caller fills in the weights.
 *
 * @param intervals the interval of each arc
 */
record IntervalArcs(Arcs arcs, int[] intervals) {
    /** @param lastTimes the last time of each interval; the intervals must cover all contacts */
    static IntervalArcs of(Batch batch, long[] lastTimes) {
        Arcs contacts = batch.arcs();
        int[] starts = new int[contacts.starts().length];
        IntArrayList ends = new IntArrayList(contacts.ends().length);
        IntArrayList intervals = new IntArrayList(contacts.ends().length);
        LongArrayList lanes = new LongArrayList(contacts.ends().length);
        // The latest arc of each interval. It belongs to the current pair if it is at or after firstOfPair.
        int[] latest = new int[lastTimes.length];
        Arrays.fill(latest, -1);
        for (int row = 0; row < batch.rows(); row++) {
            int firstOfPair = ends.size();
            for (int contact = contacts.starts()[row]; contact < contacts.starts()[row + 1]; contact++) {
                if (firstOfPair < ends.size() && ends.topInt() != contacts.ends()[contact]) {
                    firstOfPair = ends.size();
                }
                int found = Arrays.binarySearch(lastTimes, TimeEncoding.decode(contacts.weight(contact)));
                int interval = found >= 0 ? found : -found - 1;
                if (latest[interval] < firstOfPair) {
                    latest[interval] = ends.size();
                    ends.add(contacts.ends()[contact]);
                    intervals.add(interval);
                    lanes.add(0);
                }
                lanes.elements()[latest[interval]] |= contacts.lanes()[contact];
            }
            starts[row + 1] = ends.size();
        }
        Arcs arcs = new Arcs(starts, ends.toIntArray(), lanes.toLongArray(), new double[ends.size()]);
        return new IntervalArcs(arcs, intervals.toIntArray());
    }
}
