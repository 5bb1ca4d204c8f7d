package dev.varve.algorithms;

import dev.varve.algorithms.batch.EdgeLoader;
import dev.varve.algorithms.plan.MemoryPlan;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.SpanCounts;

/**
 * Decides how many snapshots to load at once. The store's statistics settle that where memory is plentiful. Otherwise a pass that
 * keeps no edge counts them first.
 */
final class LoadSchedule {
    /** The loaded edges leave room for a batch of this size, so that the planner still has a choice. */
    private static final int ROOM_FOR_LANES = 16;

    private final AlgorithmRequest request;
    private final MemoryPlan memory;
    private final EdgeLoader loader;
    private final int maxCount;
    private final int lanes;

    // The last pass: the index of its first snapshot, and its counts.
    private int counted;
    private SpanCounts counts = new SpanCounts(0);
    private long needed;

    LoadSchedule(AlgorithmRequest request, EngineSettings settings, MemoryPlan memory, EdgeLoader loader) {
        this.request = request;
        this.memory = memory;
        this.loader = loader;
        lanes = Math.min(ROOM_FOR_LANES, settings.maxBatchSize(request))
                + request.program().lookBack();
        // The arcs of a history have their lanes from the start, so they serve one batch.
        maxCount = loader.layout().isHistory() ? settings.maxBatchSize(request) : memory.maxSnapshots();
    }

    /** How many snapshots to load from one on: at least {@code minCount}, or 0 if so many do not fit. */
    int fitting(int first, int minCount) {
        Snapshots rest = request.snapshots().batch(first, maxCount);
        if (fits(memory.bound(rest), rest.size())) {
            return rest.size();
        } else if (loader.layout().isHistory()) {
            return fittingHistory(rest);
        }
        if (first + minCount > counted + counts.snapshots()) {
            counted = first;
            counts = loader.count(rest);
        }
        SpanCounts ahead = counts.from(first - counted);
        int count = 0;
        for (int low = minCount, high = ahead.snapshots(); low <= high; ) {
            int middle = (low + high) >>> 1;
            if (fits(ahead, middle)) {
                count = middle;
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        if (count == 0) {
            needed = bytes(ahead.from(ahead.busiest(minCount)), minCount);
        }
        return count;
    }

    /** After {@link #fitting} gave 0: the bytes with which the snapshots would fit. */
    long needed() {
        return needed;
    }

    private int fittingHistory(Snapshots rest) {
        for (int count = rest.size(); count > 0; count /= 2) {
            if (fits(loader.count(rest.batch(0, count)), count)) {
                return count;
            }
        }
        Snapshots last = request.snapshots().batch(request.snapshots().size() - 1, 1);
        needed = Math.max(bytes(loader.count(rest.batch(0, 1)), 1), bytes(loader.count(last), 1));
        return 0;
    }

    private boolean fits(SpanCounts edges, int count) {
        return memory.fits(bytes(edges, count));
    }

    private long bytes(SpanCounts edges, int count) {
        return memory.forLanes(edges, count, loader.layout().isHistory() ? count : Math.min(count, lanes));
    }
}
