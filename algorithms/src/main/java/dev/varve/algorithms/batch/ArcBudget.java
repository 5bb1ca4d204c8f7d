package dev.varve.algorithms.batch;

import java.util.concurrent.atomic.AtomicLong;

/** Limits the arcs of a batch. Threads reserve arcs as they load, so an oversized batch fails early and cleanly. */
public final class ArcBudget {
    /** One reservation takes at most 1/PARTS of the limit, since each thread leaves part of its last one unused. */
    private static final int PARTS = 64;

    private final long maxArcs;
    private final long maxGrant;
    private final AtomicLong reserved = new AtomicLong();

    public ArcBudget(long maxArcs) {
        this(maxArcs, maxArcs / PARTS);
    }

    private ArcBudget(long maxArcs, long maxGrant) {
        this.maxArcs = maxArcs;
        this.maxGrant = maxGrant;
    }

    public static ArcBudget unlimited() {
        return new ArcBudget(Long.MAX_VALUE);
    }

    /** An unlimited budget that grants small amounts, so that little memory is allocated but unused. */
    static ArcBudget fineGrained() {
        return new ArcBudget(Long.MAX_VALUE, 1 << 14);
    }

    /** Reserves between 1 and {@code wanted} arcs, and returns how many. */
    int reserve(int wanted) {
        int granted = (int) Math.max(1, Math.min(wanted, maxGrant));
        if (reserved.addAndGet(granted) > maxArcs) {
            throw new OutOfMemoryError("the batch has over " + maxArcs + " arcs");
        }
        return granted;
    }
}
