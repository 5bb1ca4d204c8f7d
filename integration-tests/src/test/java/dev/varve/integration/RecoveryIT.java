package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.ingestjob.IngestJob;
import dev.varve.ingestjob.IngestPlan;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.testkit.Await;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.testutils.CommonTestUtils;
import org.apache.flink.runtime.testutils.InMemoryReporter;
import org.apache.flink.runtime.testutils.MiniClusterResourceConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.test.junit5.InjectMiniCluster;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Failures of tasks and moves between savepoints, on Flink's test cluster with checkpoints taken by hand. */
@Timeout(180)
class RecoveryIT {
    private static final InMemoryReporter METRICS = InMemoryReporter.create();

    @RegisterExtension
    static final MiniClusterExtension FLINK = new MiniClusterExtension(new MiniClusterResourceConfiguration.Builder()
            .setNumberSlotsPerTaskManager(3)
            .setConfiguration(METRICS.addToConfiguration(new Configuration()
                    .set(JobManagerOptions.BIND_HOST, "127.0.0.1")
                    .set(TaskManagerOptions.BIND_HOST, "127.0.0.1")
                    .set(RestOptions.BIND_ADDRESS, "127.0.0.1")))
            .build());

    @TempDir
    Path home;

    private MiniCluster flink;
    private LiveGraph live;

    @BeforeEach
    void makeTopic(@InjectMiniCluster MiniCluster cluster) {
        flink = cluster;
        live = new LiveGraph(home);
    }

    @Test
    void aFailureBetweenACheckpointAndItsCommitLosesAndDoublesNothing() throws Exception {
        live.sendRandom(3000, 0);
        JobID job = submit(2, null);
        awaitRead(job, 3000);
        // The committer fails on this file as soon as it learns that the checkpoint is complete.
        Path obstacle = Files.writeString(live.folder.resolve("commits/000000000002.commit"), "not a commit");
        flink.triggerCheckpoint(job).join();
        Await.until(() -> flink.getExecutionGraph(job).join().getStatusTimestamp(JobStatus.RESTARTING) > 0);
        assertThat(live.store.atCommit(1).activities()).isZero();
        Files.delete(obstacle);
        // No further checkpoint is taken, so only the restored one can bring them.
        live.awaitStored();

        live.sendRandom(1000, 70_000);
        finish(job);
    }

    @Test
    void aSavepointResumesAtAnotherParallelismEvenAfterTheStoreHasMovedOn() throws Exception {
        live.sendRandom(2000, 0);
        JobID first = submit(2, null);
        awaitRead(first, 2000);
        String savepoint = stopWithSavepoint(first);
        assertThat(live.stored()).isEqualTo(2000);
        assertThat(live.stream().position().sealed())
                .as("state holds unsealed activities")
                .isLessThan(live.stream().position().latest());

        live.sendRandom(1500, 50_000);
        JobID second = submit(3, savepoint);
        awaitRead(second, 1500);
        flink.triggerCheckpoint(second).join();
        live.awaitStored();
        flink.cancelJob(second).join();

        live.sendRandom(500, 100_000);
        JobID third = submit(1, savepoint);
        awaitRead(third, 500);
        finish(third);
    }

    @Test
    void afterAnErasureAJobWithCheckpointsElsewhereRebuildsItsStateAndGoesOn() throws Exception {
        live.sendRandom(2000, 0);
        JobID job = submit(2, null);
        awaitRead(job, 2000);
        flink.triggerCheckpoint(job).join();
        live.awaitStored();
        assertThat(live.stream().position().sealed())
                .as("state holds unsealed activities")
                .isLessThan(live.stream().position().latest());

        Varve.run("erase", "--graph", live.folder, "--vertex", "0", "--vertex", "1", "--yes")
                .rows();
        live.forget(a -> Stream.of(a.src(), a.dst()).anyMatch(id -> id.matches("[01]")));
        flink.triggerCheckpoint(job).exceptionally(failedAsItShould -> "").join();
        Await.until(() -> flink.getExecutionGraph(job).join().getStatusTimestamp(JobStatus.RESTARTING) > 0);

        live.sendRandom(1000, 70_000);
        finish(job);
    }

    @Test
    void aSavepointFromBeforeAnErasureMayNotBringItsStateIntoTheStore() throws Exception {
        live.sendRandom(100, 0);
        JobID first = submit(1, null);
        awaitRead(first, 100);
        String savepoint = stopWithSavepoint(first);
        Varve.run("erase", "--graph", live.folder, "--from", 0, "--yes").rows();

        Varve.Outcome refused = Varve.run(live.command("--from-savepoint", savepoint.replace("file:", "")));

        assertThat(refused.exit()).isEqualTo(1);
        assertThat(refused.err()).contains("older than an erase");
    }

    @Test
    void aSavepointThatIsAheadOfTheStoreIsRefused() throws Exception {
        live.sendRandom(100, 0);
        JobID first = submit(1, null);
        awaitRead(first, 100);
        String savepoint = stopWithSavepoint(first);
        ScratchFolder.deleteTree(live.folder);
        Varve.Outcome refused = Varve.run(live.command("--from-savepoint", savepoint.replace("file:", "")));
        assertThat(refused.exit()).isEqualTo(1);
        assertThat(refused.err()).contains("start without it");
        assertThat(live.stored()).isZero();
    }

    private JobID submit(int parallelism, String savepoint) throws Exception {
        Configuration configuration = new Configuration()
                .set(CoreOptions.DEFAULT_PARALLELISM, parallelism)
                .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofDays(10))
                .set(
                        CheckpointingOptions.CHECKPOINTS_DIRECTORY,
                        home.resolve("checkpoints").toUri().toString())
                .set(RestartStrategyOptions.RESTART_STRATEGY, "fixed-delay")
                .set(RestartStrategyOptions.RESTART_STRATEGY_FIXED_DELAY_ATTEMPTS, 10);
        if (savepoint != null) {
            configuration.set(StateRecoveryOptions.SAVEPOINT_PATH, savepoint);
        }
        StreamExecutionEnvironment environment = new StreamExecutionEnvironment(configuration);
        IngestPlan plan = IngestPlan.claim(
                live.store,
                live.settings(Duration.ofHours(1)),
                UUID.randomUUID().toString());
        JobID job = flink.submitJob(IngestJob.build(environment, plan).getJobGraph())
                .join()
                .getJobID();
        CommonTestUtils.waitForAllTaskRunning(flink, job, false);
        return job;
    }

    private static void awaitRead(JobID job, long count) {
        Await.until(() -> METRICS.findOperatorMetricGroups(job, "Version vertices").stream()
                        .map(group -> (Counter) METRICS.getMetricsByGroup(group).get("activities"))
                        .filter(Objects::nonNull)
                        .mapToLong(Counter::getCount)
                        .sum()
                >= count);
    }

    /** Draining ends the input, which seals the last period from the job's own state. */
    private void finish(JobID job) throws Exception {
        CommonTestUtils.waitForAllTaskRunning(flink, job, false);
        Await.until(() -> {
            flink.triggerCheckpoint(job).join();
            return live.isStored();
        });
        flink.stopWithSavepoint(job, home.resolve("savepoints").toString(), true, SavepointFormatType.CANONICAL)
                .join();
        live.assertExact();
    }

    private String stopWithSavepoint(JobID job) {
        return flink.stopWithSavepoint(job, home.resolve("savepoints").toString(), false, SavepointFormatType.CANONICAL)
                .join();
    }
}
