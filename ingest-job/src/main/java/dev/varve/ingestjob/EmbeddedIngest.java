package dev.varve.ingestjob;

import static org.apache.flink.configuration.ExternalizedCheckpointRetention.NO_EXTERNALIZED_CHECKPOINTS;
import static org.apache.flink.configuration.ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION;

import dev.varve.cluster.EmbeddedCluster;
import dev.varve.cluster.JobException;
import dev.varve.kafka.client.BrokerException;
import dev.varve.kafka.client.Topics;
import dev.varve.schemas.VarveException;
import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.stream.StreamWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.core.execution.RestoreMode;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * Runs the job on a cluster in this process. It resumes from its last checkpoint if it can. Otherwise it resumes from
 * the store alone, which is slower and gives the same result.
 */
public final class EmbeddedIngest implements AutoCloseable {
    private static final long POLL_SECONDS = 1;

    private final Store store;
    private final IngestSettings settings;
    private final Options options;
    private final CheckpointFolder checkpoints;
    private final EmbeddedCluster cluster;
    private volatile IngestPlan plan;

    /** The last erasure before the current job started. */
    private long lastErasure;

    private volatile @Nullable JobID job;
    private volatile boolean stopping;

    /** How the job runs; what it stores is unaffected. A savepoint, if given, replaces the last checkpoint. */
    public record Options(
            int parallelism,
            Duration checkpointEvery,
            Path checkpointFolder,
            @Nullable Path savepoint,
            int dashboardPort) {
        /** With the dashboard at any free port. */
        public Options(int parallelism, Duration checkpointEvery, Path checkpointFolder, @Nullable Path savepoint) {
            this(parallelism, checkpointEvery, checkpointFolder, savepoint, 0);
        }
    }

    /** Claims the topic and starts the cluster. */
    public EmbeddedIngest(Store store, IngestSettings settings, Options options) {
        this.store = store;
        this.settings = settings;
        this.options = options;
        try (Topics topics = new Topics(settings.kafka())) {
            // Check the topic before creating anything on disk.
            topics.require(settings.topic());
            EmbeddedCluster.requireFree(options.dashboardPort());
            store.writable(settings.directed());
            checkpoints = new CheckpointFolder(options.checkpointFolder(), settings.topic());
        } catch (IOException e) {
            throw StoreException.failed("keep checkpoints in " + options.checkpointFolder(), e);
        }
        try {
            plan = IngestPlan.claim(store, settings, UUID.randomUUID().toString());
            MemorySize managed =
                    MemorySize.ofMebiBytes((settings.stateTopic().isEmpty() ? 192L : 384L) * options.parallelism());
            Configuration memory = new Configuration().set(TaskManagerOptions.MANAGED_MEMORY_SIZE, managed);
            cluster = EmbeddedCluster.withDashboard(options.parallelism(), memory, options.dashboardPort());
        } catch (RuntimeException e) {
            checkpoints.close();
            throw e;
        }
    }

    public EmbeddedCluster cluster() {
        return cluster;
    }

    /** Empty until the job has been submitted. */
    public Optional<JobID> job() {
        return Optional.ofNullable(job);
    }

    /** Runs until stopped, or to the topic's end if the settings say so. Start-up messages go to {@code notes}. */
    public void run(Consumer<String> notes) {
        try {
            for (Path savepoint = options.savepoint();
                    !runUnlessErased(savepoint, notes) && !stopping;
                    savepoint = null) {
                notes.accept("Activities were erased, so the job starts again from the store.");
                checkpoints.clearIfBefore(store.latest().manifest().lastErasure());
                if (!claimAgain(notes)) {
                    return;
                }
            }
        } catch (IOException e) {
            throw StoreException.failed("keep checkpoints in " + options.checkpointFolder(), e);
        }
    }

    /** Commits what has been read if that takes no more than a few seconds, and ends {@link #run}. */
    public void stop() {
        stopping = true;
        job().ifPresent(cluster::checkpointAndCancel);
    }

    @Override
    public void close() {
        try (checkpoints) {
            cluster.close();
        }
    }

    /** Waits out an outage of the brokers, as a running job does. Returns false if the run is stopped meanwhile. */
    private boolean claimAgain(Consumer<String> notes) throws IOException {
        while (!stopping && !Thread.currentThread().isInterrupted()) {
            try {
                plan = IngestPlan.claim(store, settings, plan.owner());
                return true;
            } catch (BrokerException unreachable) {
                notes.accept("The job is waiting: " + unreachable.getMessage());
                checkpoints.clearIfBefore(store.latest().manifest().lastErasure());
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(POLL_SECONDS));
            }
        }
        return false;
    }

    /** Returns false if an erasure ended the job. Its state may hold erased data, so it must not be resumed. */
    private boolean runUnlessErased(@Nullable Path savepoint, Consumer<String> notes) throws IOException {
        lastErasure = store.latest().manifest().lastErasure();
        checkpoints.clearIfBefore(lastErasure);
        try {
            start(savepoint, notes);
        } catch (VarveException e) {
            if (!plan.wasStoppedByErasureAfter(lastErasure)) {
                throw e;
            }
        }
        return !plan.wasStoppedByErasureAfter(lastErasure);
    }

    private void start(@Nullable Path savepoint, Consumer<String> notes) throws IOException {
        // A checkpoint fixes the job's end and next offsets, which would override these settings.
        boolean resumable = savepoint == null && !settings.untilEnd() && !settings.acceptGap();
        Optional<Path> checkpoint = resumable ? checkpoints.newest() : Optional.empty();
        if (checkpoint.isPresent()) {
            resume(checkpoint.get(), notes);
            return;
        }
        if (savepoint == null || !savepoint.toAbsolutePath().startsWith(checkpoints.jobs())) {
            checkpoints.clear();
        }
        execute(savepoint, RestoreMode.NO_CLAIM);
    }

    private void resume(Path checkpoint, Consumer<String> notes) throws IOException {
        notes.accept("Resuming from the checkpoint " + checkpoint + ".");
        try {
            execute(checkpoint, RestoreMode.CLAIM);

        } catch (VarveException e) {
            // The checkpoint is not to blame if the job completed a newer one, or if another job took over, in which
            // case storedEntry throws.
            if (plan.wasStoppedByErasureAfter(lastErasure)
                    || !checkpoints.newest().orElse(checkpoint).equals(checkpoint)) {
                throw e;
            }
            storedEntry();
            notes.accept("The checkpoint cannot be used, so the job resumes from the store.");
            checkpoints.clear();
            execute(null, RestoreMode.NO_CLAIM);
        }
    }

    private void execute(@Nullable Path restored, RestoreMode mode) throws IOException {
        Configuration configuration = configuration();
        if (restored != null) {
            IngestJob.restoreFrom(restored.toAbsolutePath().toString(), configuration);
            configuration.set(StateRecoveryOptions.RESTORE_MODE, mode);
        }
        StreamExecutionEnvironment flink = new StreamExecutionEnvironment(configuration);
        JobID submitted = cluster.submit(IngestJob.build(flink, plan), List.of());
        job = submitted;
        if (stopping) {
            stop();
        }
        cancelOnErasure(submitted);
        try {
            cluster.await(submitted);
        } catch (JobException e) {
            requireUnchangedTopic();
            throw e;
        }
    }

    /** Returns when the job has ended. It would notice an erasure only at its next checkpoint, which may be minutes away. */
    private void cancelOnErasure(JobID running) {
        for (Future<?> end = cluster.result(running); !hasEndedSoon(end); ) {
            try {
                if (store.latest().manifest().lastErasure() > lastErasure) {
                    cluster.flink()
                            .cancelJob(running)
                            .exceptionally(alreadyEnded -> null)
                            .join();
                }
            } catch (VarveException unreadable) {
                // The job meets the same failure, and retries or reports it.
            }
        }
    }

    /** Also true after a failure or an interrupt, which waiting for the job's result then reports. */
    private static boolean hasEndedSoon(Future<?> end) {
        try {
            end.get(POLL_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            return end.isDone();
        }
        return true;
    }

    /** Throws a plainer error if the topic has changed under the job. */
    private void requireUnchangedTopic() throws IOException {
        try (Topics topics = new Topics(settings.kafka())) {
            IngestPlan.start(topics.require(settings.topic()), Optional.of(storedEntry()), false);
        }
    }

    private StreamEntry storedEntry() throws IOException {
        return new StreamWriter(store.storage(), plan.owner()).entry();
    }

    private Configuration configuration() {
        var retention = settings.untilEnd() ? NO_EXTERNALIZED_CHECKPOINTS : RETAIN_ON_CANCELLATION;
        return new Configuration()
                .set(CoreOptions.DEFAULT_PARALLELISM, options.parallelism())
                .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, options.checkpointEvery())
                .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file://" + checkpoints.jobs())
                .set(CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION, retention)
                // Unreachable brokers fail the job only about once a minute, so it keeps restarting.
                .set(RestartStrategyOptions.RESTART_STRATEGY, "failure-rate")
                .set(RestartStrategyOptions.RESTART_STRATEGY_FAILURE_RATE_MAX_FAILURES_PER_INTERVAL, 5)
                .set(RestartStrategyOptions.RESTART_STRATEGY_FAILURE_RATE_FAILURE_RATE_INTERVAL, Duration.ofMinutes(1))
                .set(RestartStrategyOptions.RESTART_STRATEGY_FAILURE_RATE_DELAY, Duration.ofSeconds(1));
    }
}
