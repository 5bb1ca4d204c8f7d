package dev.varve.algorithms.library;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Workers;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.Step;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * Distances in all lanes, improved by relaxing arcs until the partition has none left to improve; only then do ghosts'
 * distances go to their owners. A row is relaxed for all of its changed lanes in one pass over its arcs.
 *
 * <p>Each round takes the nearest part of the rows that wait, after the rho-stepping of Dong, Gu, Sun and Zhang (2021).
 * That leaves enough for all threads, and repeats little work, with no bucket width to tune.
 */
final class Distances implements Step {
    private static final VarHandle DOUBLES = MethodHandles.arrayElementVarHandle(double[].class);
    private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);
    private static final int SAMPLE = 64;
    /** A round takes one in so many of the rows that wait. */
    private static final int PART = 8;

    private final Batch batch;
    private final Kernel kernel;
    private final Workers workers;
    private final LaneValues distances;
    /** The lanes in which a row has improved since it was relaxed or, for a ghost, sent. */
    private final long[] changed;
    /** About the least of a row's changed distances. Threads race to write it, which can only upset the order. */
    private final double[] urgency;

    private IntArrayList waiting = new IntArrayList();

    Distances(Batch batch, Kernel kernel, Workers workers) {
        this.batch = batch;
        this.kernel = kernel;
        this.workers = workers;
        distances = kernel.values(0, batch.rows(), batch.lanes());
        workers.forRanges(
                0,
                distances.values.length,
                1 << 20,
                (from, to) -> Arrays.fill(distances.values, from, to, Double.POSITIVE_INFINITY));
        changed = new long[batch.rows()];
        urgency = new double[batch.rows()];
    }

    /** Offers an own row a distance, from which the search goes on. */
    void offer(int row, int lane, double distance) {
        if (lower(row, lane, distance)) {
            noteChange(row, 1L << lane, distance, waiting);
        }
    }

    /** Records a first distance that another search found, and has itself followed as far as this partition goes. */
    void record(int row, long lanes, double distance) {
        for (long left = lanes; left != 0; left &= left - 1) {
            distances.values[distances.at(row) + Long.numberOfTrailingZeros(left)] = distance;
        }
        changed[row] |= isOwn(row) ? 0 : lanes;
    }

    @Override
    public long advance(Inbox inbox, Outbox outbox) {
        inbox.forEach((vertex, lane, distance) -> offer(batch.ownRow(vertex), lane, distance));
        while (!waiting.isEmpty()) {
            IntArrayList nearest = takeNearest();
            waiting.addAll(Frontier.expand(nearest, workers, this::relax));
        }
        for (int other : batch.others()) {
            for (int row = batch.firstRows()[other]; row < batch.firstRows()[other + 1]; row++) {
                outbox.send(other, batch.vertices()[row], changed[row], distances.values, distances.at(row));
                changed[row] = 0;
            }
        }
        return 0;
    }

    @Override
    public double value(int row, int lane) {
        double distance = distances.values[distances.at(row) + lane];
        return distance == Double.POSITIVE_INFINITY ? Double.NaN : distance;
    }

    private IntArrayList takeNearest() {
        double[] sample = new double[Math.min(SAMPLE, waiting.size())];
        Arrays.setAll(sample, i -> urgency[waiting.getInt((int) ((long) i * waiting.size() / sample.length))]);
        Arrays.sort(sample);
        double limit = sample[sample.length / PART];
        IntArrayList nearest = new IntArrayList();
        IntArrayList rest = new IntArrayList(waiting.size());
        for (int i = 0; i < waiting.size(); i++) {
            (urgency[waiting.getInt(i)] <= limit ? nearest : rest).add(waiting.getInt(i));
        }
        waiting = rest;
        return nearest;
    }

    private void relax(int row, IntArrayList reached) {
        Arcs arcs = batch.arcs();
        long lanes = (long) LONGS.getAndSet(changed, row, 0L);
        for (int arc = arcs.starts()[row]; arc < arcs.starts()[row + 1]; arc++) {
            int target = arcs.ends()[arc];
            double weight = arcs.weight(arc);
            long improved = 0;
            double least = Double.POSITIVE_INFINITY;
            long left = kernel.shortcuts(distances, row, target, weight, lanes & arcs.lanes()[arc]);
            for (; left != 0; left &= left - 1) {
                int lane = Long.numberOfTrailingZeros(left);
                double through = distances.values[distances.at(row) + lane] + weight;
                if (lower(target, lane, through)) {
                    improved |= 1L << lane;
                    least = Math.min(least, through);
                }
            }
            if (improved != 0) {
                noteChange(target, improved, least, reached);
            }
        }
    }

    private boolean lower(int row, int lane, double distance) {
        int at = distances.at(row) + lane;
        for (double known = distances.values[at];
                distance < known;
                known = (double) DOUBLES.getVolatile(distances.values, at)) {
            if (DOUBLES.compareAndSet(distances.values, at, known, distance)) {
                return true;
            }
        }
        return false;
    }

    private void noteChange(int row, long lanes, double distance, IntArrayList reached) {
        boolean first = (long) LONGS.getAndBitwiseOr(changed, row, lanes) == 0;
        urgency[row] = first ? distance : Math.min(urgency[row], distance);
        if (first && isOwn(row)) {
            reached.add(row);
        }
    }

    private boolean isOwn(int row) {
        return row >= batch.ownFrom() && row < batch.ownTo();
    }
}
