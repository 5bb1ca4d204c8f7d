package dev.varve.cli;

import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/**
 * Asks for a concurrent garbage collection now and then, after which G1 gives unused memory back. By itself G1 does that only
 * while a process is idle, so a busy one's heap grows to many times what it holds.
 */
final class PeriodicCollection {
    private static final long PERIOD_SECONDS = 60;

    private PeriodicCollection() {}

    @SuppressWarnings("FutureReturnValueIgnored") // It cannot fail, and runs until the process ends.
    static void start() {
        Executors.newSingleThreadScheduledExecutor(task -> {
                    Thread thread = new Thread(task, "varve-collection");
                    thread.setDaemon(true);
                    return thread;
                })
                .scheduleWithFixedDelay(System::gc, PERIOD_SECONDS, PERIOD_SECONDS, TimeUnit.SECONDS);
    }
}
