package dev.varve.algorithms.library.paths;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.library.paths.DistanceTable.Outcome;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.PartitionStep;
import dev.varve.state.internal.replay.Lanes;
import it.unimi.dsi.fastutil.doubles.DoubleHeapIndirectPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Distances in all lanes, improved by relaxing arcs until the partition has none left to improve; only then are ghosts'
 * distances sent to their owners. One pass over a row's arcs relaxes all its changed lanes. Most arcs cannot beat even
 * their target's worst lane, and are skipped without reading its distances.
 *
 * <p>Each round takes the nearest of the waiting rows, as in the rho-stepping of Dong, Gu, Sun and Zhang (2021). This
 * keeps all threads busy and repeats little work, with no bucket width to tune. The lightest arcs are relaxed to a
 * fixed point first: the hubs' distances are then nearly final, so their many arcs are followed only once.
 */
public final class DistanceRelaxation extends PartitionStep {
    private static final int SAMPLE = 64;
    /** A round takes one in this many of the waiting rows. */
    private static final int PART = 8;

    private final DistanceTable table = new DistanceTable(batch, workers);
    private final IntArrayList waiting = new IntArrayList();
    /** The lanes in which a row's light arcs have been relaxed, but not yet its heavy arcs. */
    private final long[] postponed = new long[batch.rows()];
    /** The maximum weight of the arcs that are currently relaxed. */
    private double maxWeight = maxLightWeight(batch);
    /** Whether any partition may still have postponed arcs. */
    private boolean lightOnly = true;

    /** @param source the source's row, or negative if it is not an own row */
    DistanceRelaxation(Batch batch, int source, WorkerPool workers) {
        super(batch, workers);
        if (source >= 0) {
            offer(source, batch.presence()[source], new double[Lanes.MAX_LANES]);
        }
    }

    @Override
    public long advance(Inbox inbox, Outbox outbox) {
        double[] offered = new double[Lanes.MAX_LANES];
        inbox.forEachEntry((vertex, lanes, in) -> {
            for (long left = lanes; left != 0; left &= left - 1) {
                offered[Long.numberOfTrailingZeros(left)] = in.getDouble();
            }
            offer(batch.ownRow(vertex), lanes, offered);
        });
        if (lightOnly && inbox.totals().length > 0 && !anySent(inbox)) {
            admitHeavyArcs();
        }
        long allowance = (long) (PART + batch.lanes()) * batch.rows();
        while (!waiting.isEmpty() && allowance > 0) {
            IntArrayList nearest = takeNearest();
            allowance -= nearest.size();
            Frontier.Visit relax = (rows, from, to, reached) -> new Relaxation(reached, false).relax(rows, from, to);
            IntArrayList found = Frontier.expand(nearest, batch.arcs(), workers, relax);
            waiting.addElements(waiting.size(), found.elements(), 0, found.size());
        }
        if (!waiting.isEmpty()) {
            finishInOrder();
        }
        double[] sent = {0};
        batch.forEachGhost((owner, row) -> {
            long lanes = table.takeChanges(row, offered);
            outbox.send(owner, batch.vertices()[row], lanes, table.distances.values, table.distances.at(row));
            sent[0] += Long.bitCount(lanes);
        });
        outbox.total(sent);
        return lightOnly ? batch.allLanes() : 0;
    }

    /** A weight limit that makes about one arc per row light; infinite if most arcs would then be light. */
    private static double maxLightWeight(Batch batch) {
        Arcs arcs = batch.arcs();
        int light = batch.ownTo() - batch.ownFrom();
        if (2L * light >= arcs.ends().length) {
            return Double.POSITIVE_INFINITY;
        }
        IntStream sampled = new SplittableRandom(1).ints(SAMPLE * SAMPLE, 0, arcs.ends().length);
        double[] sample = sampled.mapToDouble(arcs::weight).sorted().toArray();
        double maxWeight = sample[(int) ((long) light * sample.length / arcs.ends().length)];
        return maxWeight == sample[sample.length / 2] ? Double.POSITIVE_INFINITY : maxWeight;
    }

    /**
     * Falls back to Dijkstra's order on one thread, for graphs in which most of a round's distances are beaten in the
     * next. Each time a row is dequeued, one of its lanes is final.
     */
    private void finishInOrder() {
        double[] keys = new double[batch.rows()];
        DoubleHeapIndirectPriorityQueue nearest = new DoubleHeapIndirectPriorityQueue(keys);
        Relaxation relaxation = new Relaxation(waiting, true);
        while (!waiting.isEmpty()) {
            int row = waiting.popInt();
            keys[row] = table.nearest(row);
            if (nearest.contains(row)) {
                nearest.changed(row);
            } else {
                nearest.enqueue(row);
            }
            while (waiting.isEmpty() && !nearest.isEmpty()) {
                relaxation.relax(new int[] {nearest.dequeue()}, 0, 1);
            }
        }
    }

    /** Whether any partition sent a distance in the last superstep. */
    public static boolean anySent(Inbox inbox) {
        return inbox.totals().length > 0 && inbox.totals()[0] > 0;
    }

    private void admitHeavyArcs() {
        lightOnly = false;
        for (int row = batch.ownFrom(); row < batch.ownTo() && maxWeight < Double.POSITIVE_INFINITY; row++) {
            if (postponed[row] != 0) {
                table.restoreChanges(row, postponed[row]);
                waiting.add(row);
            }
        }
        maxWeight = Double.POSITIVE_INFINITY;
    }

    @Override
    public double value(int row, int lane) {
        return DistanceTable.orNaN(table.distances.get(row, lane));
    }

    private void offer(int row, long lanes, double[] distances) {
        if (table.offer(row, lanes, distances, 0, 0) == Outcome.FIRST_CHANGE) {
            waiting.add(row);
        }
    }

    private IntArrayList takeNearest() {
        double[] sample = new double[Math.min(SAMPLE, waiting.size())];
        Arrays.setAll(sample, i -> table.nearest(waiting.getInt((int) ((long) i * waiting.size() / sample.length))));
        Arrays.sort(sample);
        double limit = sample[sample.length / PART];
        IntArrayList taken = new IntArrayList();
        int[] rows = waiting.elements();
        int kept = 0;
        for (int i = 0; i < waiting.size(); i++) {
            if (table.nearest(rows[i]) <= limit) {
                taken.add(rows[i]);
            } else {
                rows[kept++] = rows[i];
            }
        }
        waiting.size(kept);
        return taken;
    }

    /** One task's work. It gathers the arcs that may be shortcuts, so that their targets can be fetched together. */
    private final class Relaxation {
        private static final int GATHERED = 64;

        private final Arcs arcs = batch.arcs();
        private final IntArrayList found;
        private final boolean everyChange;
        private final double[] minChanged = new double[1];
        private final int[] sources = new int[GATHERED];
        private final int[] candidates = new int[GATHERED];
        private final long[] lanes = new long[GATHERED + 1];
        private int count;

        /** @param everyChange whether to report a row again if it is already waiting */
        Relaxation(IntArrayList found, boolean everyChange) {
            this.found = found;
            this.everyChange = everyChange;
        }

        void relax(int[] rows, int from, int to) {
            for (int i = from; i < to; i++) {
                int row = rows[i];
                long changed = table.takeChanges(row, minChanged);
                postponed[row] |= changed;
                for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; ) {
                    arc = gather(row, changed, arc, stop);
                    if (count == GATHERED) {
                        follow();
                    }
                }
            }
            follow();
        }

        /** Gathers candidates among arcs {@code [from, to)}, and returns the arc at which it stopped. */
        private int gather(int row, long changed, int from, int to) {
            int[] ends = arcs.ends();
            double nearest = minChanged[0];
            int taken = count;
            int arc = from;
            for (; arc < to && taken < GATHERED; arc++) {
                double weight = arcs.weight(arc);
                if (weight <= maxWeight) {
                    candidates[taken] = arc;
                    long held = changed & arcs.lanes()[arc];
                    long margin = Double.doubleToRawLongBits(nearest + weight - table.ceilings[ends[arc]]);
                    // The sign bits say that the arc is in a changed lane, and that it beats the ceiling.
                    taken += (int) (((held | -held) & margin) >>> 63);
                }
            }
            for (; count < taken; count++) {
                sources[count] = row;
                lanes[count] = changed & arcs.lanes()[candidates[count]];
            }
            return arc;
        }

        private void follow() {
            long fetched = 0;
            for (int i = 0; i < count; i++) {
                fetched += table.prefetch(arcs.ends()[candidates[i]], lanes[i]);
            }
            lanes[GATHERED] = fetched;
            for (int i = 0; i < count; i++) {
                int target = arcs.ends()[candidates[i]];
                int start = table.distances.at(sources[i]);
                Outcome outcome =
                        table.offer(target, lanes[i], table.distances.values, start, arcs.weight(candidates[i]));
                boolean report = everyChange ? outcome != Outcome.NO_CHANGE : outcome == Outcome.FIRST_CHANGE;
                if (report && batch.isOwn(target)) {
                    found.add(target);
                }
            }
            count = 0;
        }
    }
}
