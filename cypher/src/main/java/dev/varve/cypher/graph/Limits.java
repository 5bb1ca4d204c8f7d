package dev.varve.cypher.graph;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;

/** The memory that one run may hold, and whether it should stop. All its threads share it. */
public final class Limits {
    private final Thread owner;
    private final long maxBytes;
    private final AtomicLong held;
    private volatile boolean stopped;

    /** The run holds more than it may. */
    public static final class OutOfBudget extends RuntimeException {}

    /** Interrupting the calling thread stops the run. */
    public Limits(long maxBytes) {
        this(Thread.currentThread(), maxBytes, new AtomicLong());
    }

    private Limits(Thread owner, long maxBytes, AtomicLong held) {
        this.owner = owner;
        this.maxBytes = maxBytes;
        this.held = held;
    }

    /** The same limits for some threads that can be stopped on their own. */
    public Limits fork() {
        return new Limits(owner, maxBytes, held);
    }

    /** @throws CancellationException if the run should stop */
    public void check() {
        if (stopped) {
            throw new CancellationException("the query's threads are no longer needed");
        }
        checkInterrupt();
    }

    /** As {@link #check}, for a value that may outlive the thread that made it. */
    public void checkInterrupt() {
        if (owner.isInterrupted()) {
            throw new CancellationException("the query was stopped");
        }
    }

    public void stop() {
        stopped = true;
    }

    /** Counts bytes as held, or gives them back if the number is negative. */
    public void hold(long bytes) {
        if (held.addAndGet(bytes) > maxBytes && bytes > 0) {
            throw new OutOfBudget();
        }
    }

    /** For a value that lives only briefly, or is shared with other runs. */
    public void requireRoomFor(long bytes) {
        if (bytes > room()) {
            throw new OutOfBudget();
        }
    }

    public long room() {
        return maxBytes - held.get();
    }
}
