package dev.varve.cluster;

import dev.varve.state.StoreException;
import dev.varve.state.storage.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.dag.Pipeline;
import org.apache.flink.client.FlinkPipelineTranslationUtil;
import org.apache.flink.configuration.ClusterOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RpcOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.runtime.client.JobExecutionException;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;

/** A Flink cluster in this process, on loopback, with its temporary files in a folder that goes when it does. */
public final class EmbeddedCluster implements AutoCloseable {
    private static final String LOOPBACK = "127.0.0.1";

    private final Scratch scratch;
    private final Configuration configuration;
    private final MiniCluster flink;
    private final int slots;

    /** @param settings override the defaults */
    public EmbeddedCluster(int slots, Configuration settings) {
        this.slots = slots;
        try {
            scratch = Scratch.temporary();
            configuration =
                    defaults(slots, Files.createDirectory(scratch.newPath()).toString());
        } catch (IOException e) {
            throw StoreException.failed("make a temporary folder", e);
        }
        configuration.addAll(settings);
        flink = new MiniCluster(new MiniClusterConfiguration.Builder()
                .setConfiguration(configuration)
                .setCommonBindAddress(LOOPBACK)
                .setNumSlotsPerTaskManager(slots)
                .build());
        try {
            flink.start();
        } catch (Exception e) {
            close();
            throw JobFailure.of("Flink did not start", e);
        }
    }

    public Scratch scratch() {
        return scratch;
    }

    /** Runs a job to its end. */
    public JobExecutionResult run(Pipeline job) {
        try {
            return flink.executeJobBlocking(jobGraph(job));
        } catch (JobExecutionException e) {
            throw JobFailure.of("the Flink job failed", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw JobFailure.of("the Flink job was interrupted", e);
        }
    }

    @Override
    public void close() {
        try (scratch) {
            flink.closeAsync().exceptionally(ignored -> null).join();
        }
    }

    private JobGraph jobGraph(Pipeline job) {
        return FlinkPipelineTranslationUtil.getJobGraph(getClass().getClassLoader(), job, configuration, slots);
    }

    private static Configuration defaults(int slots, String temporary) {
        // An all-to-all exchange takes a few buffers for each pair of tasks.
        MemorySize network = MemorySize.ofMebiBytes(64 + (long) slots * slots / 2);
        return new Configuration()
                .set(JobManagerOptions.BIND_HOST, LOOPBACK)
                .set(TaskManagerOptions.BIND_HOST, LOOPBACK)
                .set(TaskManagerOptions.HOST, LOOPBACK)
                .set(RestOptions.ADDRESS, LOOPBACK)
                .set(RestOptions.BIND_ADDRESS, LOOPBACK)
                .set(RestOptions.BIND_PORT, "0")
                .set(WebOptions.SUBMIT_ENABLE, false)
                .set(WebOptions.TMP_DIR, temporary)
                .set(CoreOptions.TMP_DIRS, temporary)
                .set(ClusterOptions.PROCESS_WORKING_DIR_BASE, temporary)
                .set(TaskManagerOptions.NETWORK_MEMORY_MIN, network)
                .set(TaskManagerOptions.NETWORK_MEMORY_MAX, network)
                // One process cannot lose part of itself, and a laptop that sleeps must not fail the job.
                .set(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, Duration.ofDays(20))
                .set(RpcOptions.ASK_TIMEOUT_DURATION, Duration.ofMinutes(5));
    }
}
