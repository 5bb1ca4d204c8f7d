package dev.varve.cli.stream;

import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;

/** Spaces events evenly, counting from its creation. */
public final class RateLimiter {
    private final long start = System.nanoTime();
    private final double perSecond;

    public RateLimiter(double perSecond) {
        this.perSecond = perSecond;
    }

    /** @throws CancellationException if the thread is interrupted */
    public void awaitTurn(long index) {
        long due = start + (long) ((double) index / perSecond * 1e9);
        while (!Thread.currentThread().isInterrupted()) {
            if (due - System.nanoTime() <= 0) {
                return;
            }
            LockSupport.parkNanos(due - System.nanoTime());
        }
        throw new CancellationException("the sending was stopped");
    }
}
