package dev.varve.algorithms.batch;

import java.util.concurrent.atomic.AtomicLong;

/**
 * How many arcs a batch may have. Threads draw on it as they load, so that a batch too large fails early and cleanly.
 */
public final class ArcBudget {
    /** No single draw is for more than this part of the whole, since each thread leaves some of its last unused. */
    private static final int PARTS = 64;

    private final long most;
    private final long largestDraw;
    private final AtomicLong taken = new AtomicLong();

    public ArcBudget(long most) {
        this(most, most / PARTS);
    }

    private ArcBudget(long most, long largestDraw) {
        this.most = most;
        this.largestDraw = largestDraw;
    }

    public static ArcBudget unlimited() {
        return new ArcBudget(Long.MAX_VALUE);
    }

    /** Without a limit, but leaving little unused. */
    static ArcBudget frugal() {
        return new ArcBudget(Long.MAX_VALUE, 1 << 14);
    }

    /** Returns how many arcs were granted: at least one, and at most as many as wanted. */
    int take(int wanted) {
        int granted = (int) Math.max(1, Math.min(wanted, largestDraw));
        if (taken.addAndGet(granted) > most) {
            throw new OutOfMemoryError("the batch has over " + most + " arcs");
        }
        return granted;
    }
}
