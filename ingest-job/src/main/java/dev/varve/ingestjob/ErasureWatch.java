package dev.varve.ingestjob;

import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.stream.StreamConflictException;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.StateInitializationContext;

/**
 * Keeps a keyed task from using state that is older than an erasure, since it may hold erased activities that wait for a
 * seal. The task fails, and after the failover it rebuilds its state from the store.
 *
 * <p>RocksDB's files keep deleted keys for a while. So a job whose checkpoints are in the store stops instead, and is
 * started again with no state.
 */
@SuppressWarnings("NullAway.Init") // Flink ships the operator, and then initialises it.
final class ErasureWatch implements Serializable {
    private static final long POLL_MILLIS = 100;

    private final IngestPlan plan;
    private final boolean checkpointsInStore;
    private transient CommitLog commits;
    private transient ListState<Long> saved;

    /** The last erasure that the task's state reflects. */
    private transient long lastErasure;

    ErasureWatch(IngestPlan plan, boolean checkpointsInStore) {
        this.plan = plan;
        this.checkpointsInStore = checkpointsInStore;
    }

    /** Returns whether the restored state must be rebuilt. */
    boolean restore(StateInitializationContext context) throws Exception {
        commits = new CommitLog(plan.openStore().storage());
        saved = context.getOperatorStateStore()
                .getUnionListState(new ListStateDescriptor<>("last erasure", Types.LONG));
        long restored = 0;
        for (long number : saved.get()) {
            restored = number;
        }
        lastErasure = commits.lastErasure();
        boolean stale = context.isRestored() && restored != lastErasure;
        if (stale && checkpointsInStore) {
            throw mustStartAnew();
        }
        return stale;
    }

    /** Waits for the committer, which on a restore commits what the checkpoint had read, or else fails the job. */
    void awaitCommitted(StreamPosition position) throws IOException, InterruptedException {
        while (commits.latest().orElseThrow().stream(plan.rank())
                .filter(stream -> stream.position().covers(position))
                .isEmpty()) {
            Thread.sleep(POLL_MILLIS);
        }
    }

    void requireNoNewErasure() {
        boolean erased;
        try {
            erased = commits.lastErasure() > lastErasure;
        } catch (IOException | StoreException unreadable) {
            // The committer reads the same file, and fails the job if that lasts.
            return;
        }
        if (erased) {
            throw checkpointsInStore
                    ? mustStartAnew()
                    : new StoreException("activities were erased from " + plan.store()
                            + ", so the job restarts to rebuild its state.");
        }
    }

    void snapshot(boolean isFirstTask) throws Exception {
        saved.update(isFirstTask ? List.of(lastErasure) : List.of());
    }

    private RuntimeException mustStartAnew() {
        return new SuppressRestartsException(
                new StreamConflictException(
                        "the job's state is older than an erase of " + plan.store()
                                + ", and may hold erased data; start the job without a checkpoint or savepoint, since the store records where to resume."));
    }
}
