package dev.varve.testkit;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Polls for a condition that another thread or process makes true. */
public final class Await {
    private static final long TIMEOUT_NANOS = 120_000_000_000L;

    private Await() {}

    public static void until(BooleanSupplier condition) {
        for (long start = System.nanoTime(); !condition.getAsBoolean(); LockSupport.parkNanos(20_000_000)) {
            if (System.nanoTime() - start > TIMEOUT_NANOS
                    || Thread.currentThread().isInterrupted()) {
                throw new AssertionError("the wait for a condition timed out or was interrupted");
            }
        }
    }
}
