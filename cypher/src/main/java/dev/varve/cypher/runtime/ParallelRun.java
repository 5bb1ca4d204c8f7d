package dev.varve.cypher.runtime;

import dev.varve.cypher.graph.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Runs a pipeline on several threads, with the same rows in the same order as on one. Each thread takes morsels of the
 * first scan through the stages that see one row at a time. The calling thread does the rest.
 */
public final class ParallelRun {
    private static final int ROWS_IN_CHUNK = 256;
    private static final int CHUNKS_IN_QUEUE = 4;
    private static final int MORSELS_AHEAD = 4;
    private static final long POLL_MILLIS = 20;

    private final Frame main;
    private final List<Morsel> morsels;
    private final Pipeline head;
    private final Limits ofWorkers;
    private final AtomicInteger taken = new AtomicInteger();
    private final List<Thread> workers = new ArrayList<>();
    /** For each morsel, the rows that wait for the calling thread. */
    private final List<BlockingQueue<Chunk>> queues = new ArrayList<>();
    /** A permit for each morsel that may be started before the earlier ones have been read. */
    private final Semaphore ahead = new Semaphore(0);

    private volatile long wanted;

    private record Row(@Nullable Object[] slots, long lanes, long @Nullable [] counts) {}

    /** Some of a morsel's rows. The last chunk may also have the failure that ended it. */
    private record Chunk(
            List<Row> rows, boolean last, @Nullable Throwable failure) {}

    private ParallelRun(Frame main, long lanes, List<Morsel> morsels, Pipeline head) {
        this.main = main;
        this.morsels = morsels;
        this.head = head;
        ofWorkers = main.limits.fork();
        wanted = lanes;
    }

    /** @param out gets the rows in the given frame, on the calling thread */
    public static void run(Pipeline pipeline, Frame frame, long lanes, int threads, Sink out) {
        List<Stage> stages = pipeline.stages();
        List<Morsel> morsels = stages.get(0).morsels(frame);
        if (morsels.size() < 2) {
            pipeline.run(frame, lanes, out);
            return;
        }
        int cut = (int) stages.stream().takeWhile(stage -> !stage.seesAllRows()).count();
        ParallelRun run = new ParallelRun(frame, lanes, morsels, pipeline.part(0, cut));
        List<Sink> rest = pipeline.part(cut, stages.size()).open(frame, out);
        try {
            if (threads == 1) {
                run.work(frame, rest.get(0));
            } else if (cut < stages.size()
                    && stages.get(cut) instanceof Aggregation aggregation
                    && !aggregation.keepsOrder()) {
                run.aggregate(aggregation, (Aggregation.Table) rest.get(0), threads);
            } else {
                run.inOrder(rest.get(0), threads);
            }
        } finally {
            run.ofWorkers.stop();
            run.ahead.release(threads);
            run.queues.forEach(BlockingQueue::clear);
            run.workers.forEach(ParallelRun::await);
        }
        rest.forEach(sink -> sink.finish(lanes));
    }

    private void work(Frame frame, Sink sink) {
        Sink first = head.open(frame, sink).get(0);
        long own = wanted;
        for (int i = taken.getAndIncrement(); i < morsels.size() && own != 0; i = taken.getAndIncrement()) {
            frame.morsel = morsels.get(i);
            own &= first.accept(own);
        }
    }

    private void aggregate(Aggregation aggregation, Aggregation.Table all, int threads) {
        List<Aggregation.Table> tables = new ArrayList<>();
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        for (int i = 0; i < threads; i++) {
            Frame frame = main.fork(ofWorkers);
            Aggregation.Table table = aggregation.open(frame, none -> 0);
            tables.add(table);
            start(() -> {
                try {
                    work(frame, table);
                } catch (RuntimeException | Error e) {
                    failure.compareAndSet(null, e);
                    ofWorkers.stop();
                }
            });
        }
        workers.forEach(ParallelRun::await);
        rethrow(failure.get());
        tables.forEach(all::merge);
    }

    private void inOrder(Sink sink, int threads) {
        morsels.forEach(morsel -> queues.add(new ArrayBlockingQueue<>(CHUNKS_IN_QUEUE)));
        ahead.release(MORSELS_AHEAD * threads);
        for (int i = 0; i < threads; i++) {
            start(() -> new Producer().run());
        }
        for (int i = 0; i < morsels.size() && wanted != 0; ) {
            BlockingQueue<Chunk> queue = queues.get(i);
            Chunk chunk = waitFor(main.limits, () -> queue.poll(POLL_MILLIS, TimeUnit.MILLISECONDS));
            long still = wanted;
            for (Row row : chunk.rows) {
                if ((row.lanes & still) != 0) {
                    System.arraycopy(row.slots, 0, main.slots, 0, main.slots.length);
                    main.counts = row.counts;
                    still &= sink.accept(row.lanes & still);
                }
            }
            wanted = still;
            rethrow(still == 0 ? null : chunk.failure);
            i += chunk.last ? 1 : 0;
            ahead.release(chunk.last ? 1 : 0);
        }
    }

    private void start(Runnable work) {
        Thread thread = new Thread(work, "varve-cypher");
        thread.setDaemon(true);
        workers.add(thread);
        thread.start();
    }

    /** Workers notice the caller's interrupt themselves, and end within moments. */
    private static void await(Thread worker) {
        while (worker.isAlive()) {
            if (Thread.currentThread().isInterrupted()) {
                // A join would clear the interrupt before they see it.
                Thread.onSpinWait();
                continue;
            }
            try {
                worker.join();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private interface Attempt<T> {
        @Nullable
        T tryOnce() throws InterruptedException;
    }

    private static <T> T waitFor(Limits limits, Attempt<T> attempt) {
        while (true) {
            limits.check();
            try {
                T result = attempt.tryOnce();
                if (result != null) {
                    return result;
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static void rethrow(@Nullable Throwable failure) {
        if (failure instanceof RuntimeException e) {
            throw e;
        } else if (failure instanceof Error e) {
            throw e;
        }
    }

    /** Puts each of its morsels' rows in that morsel's queue. */
    private final class Producer implements Sink {
        private final Frame frame = main.fork(ofWorkers);
        private List<Row> rows = new ArrayList<>();
        private int morsel;

        void run() {
            try {
                while (takeMorsel()) {
                    send(true, runMorsel());
                }
            } catch (CancellationException stopped) {
                // The caller needs no more rows, or has been interrupted itself.
            }
        }

        @Override
        public long accept(long found) {
            rows.add(new Row(frame.slots.clone(), found, frame.counts == null ? null : frame.counts.clone()));
            if (rows.size() == ROWS_IN_CHUNK) {
                send(false, null);
            }
            return wanted;
        }

        private boolean takeMorsel() {
            waitFor(ofWorkers, () -> ahead.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS) ? this : null);
            morsel = taken.getAndIncrement();
            return morsel < morsels.size();
        }

        private @Nullable Throwable runMorsel() {
            try {
                frame.morsel = morsels.get(morsel);
                head.open(frame, this).get(0).accept(wanted);
                return null;
            } catch (RuntimeException | Error e) {
                return e;
            }
        }

        private void send(boolean last, @Nullable Throwable failure) {
            Chunk chunk = new Chunk(rows, last, failure);
            rows = new ArrayList<>();
            waitFor(
                    ofWorkers,
                    () -> queues.get(morsel).offer(chunk, POLL_MILLIS, TimeUnit.MILLISECONDS) ? chunk : null);
        }
    }
}
