package dev.varve.algorithms.library.paths;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.Step;
import dev.varve.state.internal.replay.Lanes;
import it.unimi.dsi.fastutil.doubles.DoubleHeapIndirectPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Distances in all lanes, improved by relaxing arcs until the partition has none left to improve; only then do ghosts'
 * distances go to their owners. A row is relaxed for all of its changed lanes in one pass over its arcs. Most arcs
 * cannot beat even their target's worst lane, and are passed over without a look at its distances.
 *
 * <p>Each round takes the nearest part of the rows that wait, after the rho-stepping of Dong, Gu, Sun and Zhang (2021).
 * That leaves enough for all threads, and repeats little work, with no bucket width to tune. The lightest arcs are
 * followed to their end before any other: then the hubs are nearly settled, and their many arcs are followed once.
 */
public final class DistanceRelaxation implements Step {
    private static final int SAMPLE = 64;
    /** A round takes one in so many of the rows that wait. */
    private static final int PART = 8;

    private final Batch batch;
    private final WorkerPool workers;
    private final DistanceTable table;
    private final IntArrayList waiting = new IntArrayList();
    /** The lanes in which a row's light arcs have been relaxed and its others not yet. */
    private final long[] postponed;
    /** The heaviest arc that is relaxed for now. */
    private double heaviest;
    /** Whether any partition may still have postponed arcs. */
    private boolean lightOnly = true;

    /** @param source an own row, or negative if the source is none */
    DistanceRelaxation(Batch batch, int source, WorkerPool workers) {
        this.batch = batch;
        this.workers = workers;
        table = new DistanceTable(batch, workers);
        postponed = new long[batch.rows()];
        heaviest = heaviestLightArc(batch);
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
            IntArrayList found = Frontier.expand(
                    nearest,
                    batch.arcs(),
                    workers,
                    (rows, from, to, reached) -> new Relaxation(reached, false).relax(rows, from, to));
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

    /** About one arc for each row is light. Infinite if that would be most of them. */
    private static double heaviestLightArc(Batch batch) {
        Arcs arcs = batch.arcs();
        int light = batch.ownTo() - batch.ownFrom();
        if (2L * light >= arcs.ends().length) {
            return Double.POSITIVE_INFINITY;
        }
        double[] sample = new SplittableRandom(1)
                .ints(SAMPLE * SAMPLE, 0, arcs.ends().length)
                .mapToDouble(arcs::weight)
                .toArray();
        Arrays.sort(sample);
        double heaviest = sample[(int) ((long) light * sample.length / arcs.ends().length)];
        return heaviest == sample[sample.length / 2] ? Double.POSITIVE_INFINITY : heaviest;
    }

    /**
     * Dijkstra's order, on one thread, for graphs in which most of what a round settles is beaten in the next. Each
     * time that a row is taken, one of its lanes is final.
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
        for (int row = batch.ownFrom(); row < batch.ownTo() && heaviest < Double.POSITIVE_INFINITY; row++) {
            if (postponed[row] != 0) {
                table.restoreChanges(row, postponed[row]);
                waiting.add(row);
            }
        }
        heaviest = Double.POSITIVE_INFINITY;
    }

    @Override
    public double value(int row, int lane) {
        return DistanceTable.orNone(table.distances.get(table.distances.at(row) + lane));
    }

    private void offer(int row, long lanes, double[] distances) {
        if (table.offer(row, lanes, distances, 0, 0) == DistanceTable.Outcome.FIRST_CHANGE) {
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
        private final double[] least = new double[1];
        private final int[] sources = new int[GATHERED];
        private final int[] candidates = new int[GATHERED];
        private final long[] lanes = new long[GATHERED + 1];
        private int count;

        /** @param everyChange whether a row that is waiting already is found again */
        Relaxation(IntArrayList found, boolean everyChange) {
            this.found = found;
            this.everyChange = everyChange;
        }

        void relax(int[] rows, int from, int to) {
            for (int i = from; i < to; i++) {
                int row = rows[i];
                long changed = table.takeChanges(row, least);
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

        /** Returns the arc at which it ran out of room, or the end. */
        private int gather(int row, long changed, int from, int to) {
            int[] ends = arcs.ends();
            double nearest = least[0];
            int taken = count;
            int arc = from;
            for (; arc < to && taken < GATHERED; arc++) {
                double weight = arcs.weight(arc);
                if (weight <= heaviest) {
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
                fetched += table.fetch(arcs.ends()[candidates[i]], lanes[i]);
            }
            lanes[GATHERED] = fetched;
            for (int i = 0; i < count; i++) {
                int target = arcs.ends()[candidates[i]];
                DistanceTable.Outcome outcome = table.offer(
                        target,
                        lanes[i],
                        table.distances.values,
                        table.distances.at(sources[i]),
                        arcs.weight(candidates[i]));
                boolean news = everyChange
                        ? outcome != DistanceTable.Outcome.NO_CHANGE
                        : outcome == DistanceTable.Outcome.FIRST_CHANGE;
                if (news && batch.isOwn(target)) {
                    found.add(target);
                }
            }
            count = 0;
        }
    }
}
