package dev.varve.testkit;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits for what another thread or process does. */
public final class Await {
    private static final long LIMIT_NANOS = 120_000_000_000L;

    private Await() {}

    public static void until(BooleanSupplier condition) {
        for (long start = System.nanoTime(); !condition.getAsBoolean(); LockSupport.parkNanos(20_000_000)) {
            if (System.nanoTime() - start > LIMIT_NANOS
                    || Thread.currentThread().isInterrupted()) {
                throw new AssertionError("the time to wait is up");
            }
        }
    }
}
