package dev.varve.server.http;

import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Limits how many requests run and how many wait. It interrupts a request that times out or whose client has left. */
public final class Bulkhead {
    private static final long WATCH_MILLIS = 100;

    private final int maxRunning;
    private final Semaphore running;
    private final Semaphore admitted;
    private final Duration timeLimit;
    private final ScheduledExecutorService clock;

    public Bulkhead(int maxRunning, int maxWaiting, Duration timeLimit, ScheduledExecutorService clock) {
        this.maxRunning = maxRunning;
        this.timeLimit = timeLimit;
        this.clock = clock;
        running = new Semaphore(maxRunning, true);
        admitted = new Semaphore(maxRunning + maxWaiting);
    }

    public int running() {
        return maxRunning - running.availablePermits();
    }

    public int waiting() {
        return running.getQueueLength();
    }

    /** Runs work that may be interrupted. The request's body must have been read. */
    public void run(Exchange exchange, Runnable work) {
        Watch watch = new Watch(exchange);
        ScheduledFuture<?> watching =
                clock.scheduleWithFixedDelay(watch::check, WATCH_MILLIS, WATCH_MILLIS, TimeUnit.MILLISECONDS);
        try {
            runUninterruptibly(work);
        } catch (RuntimeException e) {
            throw Objects.requireNonNullElse(watch.end(), e);
        } finally {
            watching.cancel(false);
            watch.end();
        }
    }

    /** Runs work that is never interrupted once it has begun. */
    public void runUninterruptibly(Runnable work) {
        if (!admitted.tryAcquire()) {
            throw new Problem(429, "too many requests like this are waiting; try again in a moment.");
        }
        try {
            if (!running.tryAcquire(timeLimit.toMillis(), TimeUnit.MILLISECONDS)) {
                throw timedOut();
            }
            try {
                work.run();
            } finally {
                running.release();
            }
        } catch (InterruptedException e) {
            throw new Problem(503, "the server is stopping; try again later.");
        } finally {
            admitted.release();
        }
    }

    private Problem timedOut() {
        String limit = Span.ofMillis(timeLimit.toMillis()).format(TimeScale.DATES);
        String advice = "ask for less, or use the command line.";
        return new Problem(503, "this took longer than the server's --time-limit of " + limit + "; " + advice);
    }

    private final class Watch {
        private final Thread worker = Thread.currentThread();
        private final long start = System.nanoTime();
        private final Exchange exchange;
        private @Nullable Problem reason;
        private boolean ended;

        Watch(Exchange exchange) {
            this.exchange = exchange;
        }

        /** Interrupts again at each check, since a library may swallow an interrupt. */
        synchronized void check() {
            if (!ended && reason == null) {
                reason = System.nanoTime() - start > timeLimit.toNanos()
                        ? timedOut()
                        : exchange.isAbandoned() ? new Problem(499, "the client has left.") : null;
            }
            if (!ended && reason != null) {
                worker.interrupt();
            }
        }

        /** Must be called on the worker's thread. Returns why the work was interrupted, or null. */
        synchronized @Nullable Problem end() {
            ended = true;
            if (reason != null) {
                Thread.interrupted();
            }
            return reason;
        }
    }
}
