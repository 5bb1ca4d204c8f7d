package dev.varve.state.internal.maintenance;

import dev.varve.state.internal.commit.GroupEntry;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.PackCommits;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.commit.SegmentMerger;
import dev.varve.state.internal.group.Compaction;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.store.Store;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a store fast to read under frequent commits. Background threads merge small segments, pack old commits, compact once many
 * activities are outside the groups, and expire old commits. A failed task is reported and retried later.
 */
public final class BackgroundMaintenance implements AutoCloseable {
    /** Fewer activities than this are quick to read as they are. */
    private static final long MIN_TO_COMPACT = 1 << 20;
    /** A larger commit means that the writer is catching up, and needs the processors more than compaction does. */
    private static final long MAX_SMALL_COMMIT = 1 << 15;

    /** While the writer catches up, merges wait for this many segments, and so rewrite each activity less often. */
    private static final int MAX_SEGMENTS_IN_BACKLOG = 32;

    private static final long HOUR = 3_600_000;

    private final Store store;
    private final @Nullable Duration retain;
    private final Consumer<Exception> failures;
    private final ExecutorService threads =
            Executors.newCachedThreadPool(work -> new Thread(work, "varve-maintenance"));
    private final AtomicBoolean merging = new AtomicBoolean();
    private final AtomicBoolean packing = new AtomicBoolean();
    private final AtomicBoolean compacting = new AtomicBoolean();
    private long nextExpiry;
    private volatile long nextCompaction;
    private volatile long nextSweep;
    private int smallCommits;

    interface Task {
        void run() throws IOException;
    }

    /** @param retain how long to keep commits; null to only merge and pack, and leave the rest to {@code varve compact} */
    public BackgroundMaintenance(Store store, @Nullable Duration retain, Consumer<Exception> failures) {
        this.store = store;

        this.retain = retain;
        this.failures = failures;
    }

    /** Call this from one thread after each of its commits, with the number of activities added. */
    public void committed(Manifest manifest, long added) {
        List<SegmentEntry> due = SegmentMerger.due(manifest);
        if (!due.isEmpty() && (added <= MAX_SMALL_COMMIT || manifest.segments().size() >= MAX_SEGMENTS_IN_BACKLOG)) {
            start(merging, () -> {
                SegmentMerger.merge(store.storage(), due);
                new PackCommits(store.storage()).after(manifest.number() + 1);
            });
        }
        start(packing, () -> new PackCommits(store.storage()).after(manifest.number()));
        if (retain == null) {
            return;
        }
        long kept = retain.toMillis();
        long now = System.currentTimeMillis();
        smallCommits = added <= MAX_SMALL_COMMIT ? Math.min(5, smallCommits + 1) : 0;
        if (smallCommits == 5 && now >= nextCompaction && isWorthCompacting(manifest)) {
            start(compacting, this::compact);
        } else if (now >= nextExpiry && start(compacting, () -> expire(now, kept))) {
            nextExpiry = now + Math.min(HOUR, kept);
        }
    }

    /** Abandons running tasks. Their work is invisible to readers until it is committed. */
    @Override
    public void close() {
        threads.shutdownNow();
        try {
            threads.awaitTermination(5, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Compaction rewrites the newest group. Waiting until it grows by half rewrites an activity only a few times. */
    private static boolean isWorthCompacting(Manifest manifest) {
        long outside =
                manifest.segments().stream().mapToLong(SegmentEntry::activities).sum();
        List<GroupEntry> groups = manifest.groups();
        long newest =
                groups.isEmpty() ? 0 : groups.get(groups.size() - 1).summary().activities();
        return outside >= Math.max(MIN_TO_COMPACT, newest / 2);
    }

    /** An orphan is deleted only when it is a day old, so they are looked for once a day. */
    private void expire(long now, long kept) throws IOException {
        ExpireCommits expiry = new ExpireCommits(store.storage());
        expiry.commitsBefore(now - kept);
        if (now >= nextSweep) {
            nextSweep = now + 24 * HOUR;
            expiry.deleteOrphans(now);
        }
    }

    private void compact() throws IOException {
        // Set first, so that a failing compaction is not retried at every commit.
        nextCompaction = System.currentTimeMillis() + 60_000;
        Compaction.run(store, GroupSettings.like(store.latest().manifest()));
        new PackCommits(store.storage()).run();
    }

    private boolean start(AtomicBoolean busy, Task task) {
        if (!busy.compareAndSet(false, true)) {
            return false;
        }
        threads.execute(() -> {
            try {
                task.run();
            } catch (IOException | RuntimeException e) {
                // Closing interrupts the tasks, which is no failure.
                if (!threads.isShutdown()) {
                    failures.accept(e);
                }
            } finally {
                busy.set(false);
            }
        });
        return true;
    }
}
