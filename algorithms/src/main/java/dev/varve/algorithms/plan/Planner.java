package dev.varve.algorithms.plan;

import dev.varve.algorithms.step.Costs;
import dev.varve.algorithms.step.Program;
import dev.varve.schemas.Message;
import dev.varve.state.internal.replay.SpanCounts;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/**
 * Estimates each strategy's time from the numbers of edges in the snapshots, their union and their changes, and picks the fastest
 * that fits in memory. The constants are nanoseconds of one thread; those of the algorithms are their {@link Costs}.
 */
public final class Planner {
    private static final double SCAN_EDGE = 3;
    private static final double SORT_ARC = 15;
    private static final double COPY_ARC = 5;
    private static final double COPY_VERTEX = 1.5;
    private static final double PENDING_ARC = 25;

    /** Few edges stay pending once one in this many of a snapshot's edges is in all snapshots. */
    private static final int COMMON_ENOUGH = 4;

    /** A wave holds this many times the loaded edges, so that the passes over them cost less than filling it. */
    private static final double WAVE_PER_UNION = 1.25;

    /** A smaller wave would save no memory worth a further pass. */
    private static final long MIN_WAVE = 1 << 22;

    /** Each thread computes this many snapshots before their rows are written. */
    private static final int SNAPSHOTS_PER_THREAD = 4;

    private final MemoryPlan memory;
    private final Program program;
    private final SpanCounts counts;
    private final int snapshots;
    private final long union;
    private final long total;
    private final long largest;

    /** About how many vertices the snapshots have together. */
    private final double rows;

    private final Costs costs;
    private final List<Plan> plans = new ArrayList<>();

    /**
     * @param counts of the loaded edges, for which {@link MemoryPlan#forLanes one lane} fits
     * @param maxBatchSize the most new snapshots that a batch of lanes may have
     * @param fewRows whether only a few rows of each snapshot are wanted
     */
    public Planner(MemoryPlan memory, SpanCounts counts, boolean weighted, int maxBatchSize, boolean fewRows) {
        this.memory = memory;
        this.counts = counts;
        program = memory.program();
        snapshots = counts.snapshots();
        union = counts.overlapping(0, snapshots);
        long sum = 0;
        long max = 0;
        long vertices = 0;
        for (int i = 0; i < snapshots; i++) {
            long edges = counts.overlapping(i, i + 1);
            sum += edges;
            max = Math.max(max, edges);
            vertices += Math.min(edges, memory.graph().vertexCount());
        }
        total = sum;
        largest = max;
        rows = (double) vertices;
        costs = program.costs((double) total / Math.max(1, rows), weighted);
        plans.add(lanes(maxBatchSize));
        if (Strategy.SNAPSHOTS.obstacle(program).isEmpty()) {
            plans.add(sideBySide(fewRows));
        }
        if (Strategy.INCREMENTAL.obstacle(program).isEmpty()) {
            plans.add(incremental());
        }
    }

    /** The plan of a strategy, which may not fit; for {@code AUTO}, the fastest that does. */
    public Plan choose(Strategy wanted) {
        Plan best = plans.get(0);
        for (Plan plan : plans) {
            if (wanted == Strategy.AUTO
                    ? memory.fits(plan.bytes()) && plan.nanos() < best.nanos()
                    : plan.strategy() == wanted) {
                best = plan;
            }
        }
        return best;
    }

    /** Says what was chosen, and why. */
    public Message explain(Plan chosen, boolean asked) {
        StringJoiner others = new StringJoiner(", ", "The estimated times, relative to it: ", ".")
                .setEmptyValue("This algorithm has no other.");
        for (Plan plan : plans) {
            if (plan.strategy() != chosen.strategy()) {
                others.add(String.format(
                        Locale.ROOT,
                        "%s %.1f%s",
                        plan.strategy(),
                        (plan.nanos() + 1) / (chosen.nanos() + 1),
                        memory.fits(plan.bytes()) ? "" : " (does not fit)"));
            }
        }
        return Message.plain(String.format(
                Locale.ROOT,
                "Plan for %,d snapshot%s%s: %s.\n  A snapshot has %,d edges on average, all together have %,d, and %,d come or go in each step.\n  %s\n  It needs about %,d MB of the %,d MB of heap.",
                snapshots,
                snapshots == 1 ? "" : "s",
                asked ? ", as asked" : "",
                chosen.describe(),
                total / snapshots,
                union,
                counts.changes(0, snapshots) / Math.max(1, snapshots - 1),
                others,
                (chosen.bytes() >> 20) + 1,
                memory.memory() >> 20));
    }

    private Plan lanes(int maxBatchSize) {
        int size = Math.min(maxBatchSize, snapshots);
        while (size > 1 && !memory.fits(memory.forLanes(counts, snapshots, size + program.lookBack()))) {
            // Whole SIMD vectors waste no room.
            size = size > 16 ? (size - 1) / 16 * 16 : size > 8 ? 8 : size > 2 ? 2 : 1;
        }
        double work = 0;
        for (int first = 0; first < snapshots; first += size) {
            int lanes = Math.min(size, snapshots - first);
            long edges = counts.overlapping(first, first + lanes);
            double values =
                    (double) lanes * (double) Math.min(edges, memory.graph().vertexCount());
            work += 2 * SCAN_EDGE * (double) union
                    + arcs(edges) * (SORT_ARC + costs.batchArc() + lanes * costs.batchArcLane())
                    + values * costs.batchValue();
        }
        // One or two lanes need no vector kernel.
        work += size > 2 ? costs.batchStart() : 0;
        return new Plan(
                Strategy.LANES,
                size,
                memory.threads(),
                0,
                memory.forLanes(counts, snapshots, size + program.lookBack()),
                work / memory.threads());
    }

    private Plan sideBySide(boolean fewRows) {
        for (int threads = Math.min(memory.threads(), snapshots); ; threads--) {
            int held = fewRows ? 0 : Math.min(snapshots, threads * SNAPSHOTS_PER_THREAD);
            long least = Math.min(total, threads * largest);
            long wave = Math.min(Math.min(total, Integer.MAX_VALUE / 2), Math.max(MIN_WAVE, (long)
                    (WAVE_PER_UNION * (double) union)));
            if (wave < least || !memory.fits(memory.forSnapshots(counts, largest, wave, threads, held))) {
                wave = least;
            }
            long bytes = memory.forSnapshots(counts, largest, wave, threads, held);
            if (threads == 1 || memory.fits(bytes)) {
                double passes = Math.ceil((double) total / (double) Math.max(1, wave));
                double each = arcs(total) * (COPY_ARC + costs.snapshotArc()) + rows * costs.snapshotRow();
                double rounds = Math.ceil((double) snapshots / threads);
                double nanos = passes * SCAN_EDGE * (double) union / memory.threads() + each / snapshots * rounds;
                return new Plan(Strategy.SNAPSHOTS, fewRows ? snapshots : held, threads, (int) wave, bytes, nanos);
            }
        }
    }

    /** The search runs on one thread. A change costs at most what computing its snapshot anew would. */
    private Plan incremental() {
        double anew = arcs(total) * costs.snapshotArc() + rows * costs.snapshotRow();
        double levels = Math.log(2.0 * snapshots) / Math.log(2);
        // An edge that goes away is joined again in each range that holds it, unless the common edges have made it
        // irrelevant.
        long common = Math.max(0, counts.overlapping(0, 1) - counts.endings(0, snapshots));
        double exposed = Math.max(0, 1 - COMMON_ENOUGH * (double) common / (double) Math.max(1, total / snapshots));
        double pending = arcs(counts.endings(0, snapshots)) * levels * PENDING_ARC * exposed;
        double updates = pending + Math.min(2 * anew, arcs(counts.changes(0, snapshots)) * costs.change());
        double search =
                anew / snapshots + updates + COPY_VERTEX * memory.graph().vertexCount() * (snapshots + levels);
        return new Plan(
                Strategy.INCREMENTAL,
                snapshots,
                1,
                0,
                memory.forIncremental(counts),
                arcs(union) * (SCAN_EDGE + COPY_ARC) / memory.threads() + search);
    }

    private double arcs(long edges) {
        return (double) edges * (memory.graph().directed() ? 1 : 2);
    }
}
