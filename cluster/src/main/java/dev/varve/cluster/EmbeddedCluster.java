package dev.varve.cluster;

import dev.varve.schemas.BadInputException;
import dev.varve.state.StoreException;
import dev.varve.state.internal.storage.ScratchFolder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.dag.Pipeline;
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
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;

/** A Flink cluster in this process, on loopback. Its temporary files are deleted when it closes. */
public final class EmbeddedCluster implements Cluster {
    private static final String LOOPBACK = "127.0.0.1";

    private final ScratchFolder scratch;
    private final Configuration configuration;
    private final MiniCluster flink;
    private final int slots;

    /**
     * A cluster whose REST port refuses all connections.
     *
     * @param settings override the defaults
     */
    public EmbeddedCluster(int slots, Configuration settings) {
        this.slots = slots;
        try {
            scratch = ScratchFolder.temporary();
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
            throw JobException.of("Flink did not start", e);
        }
    }

    /** A cluster with Flink's dashboard and REST API at a port, or at any free one for 0. */
    public static EmbeddedCluster withDashboard(int slots, Configuration settings, int port) {
        return new EmbeddedCluster(
                slots,
                new Configuration(settings)
                        .set(RestGuard.CLOSED, false)
                        .set(RestOptions.BIND_PORT, Integer.toString(port)));
    }

    /** @throws BadInputException if a dashboard could not listen at the port */
    public static void requireFree(int port) {
        try (ServerSocketChannel probe = ServerSocketChannel.open()) {
            probe.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        } catch (IOException | IllegalArgumentException e) {
            throw BadInputException.of(e, "port %s is taken or not allowed; choose another with {port}.", port);
        }
    }

    public ScratchFolder scratch() {
        return scratch;
    }

    /** The address of its REST API. */
    public URI address() {
        return flink.getRestAddress().join();
    }

    /** Flink's own handle, for what this class does not offer. */
    public MiniCluster flink() {
        return flink;
    }

    @Override
    public JobID submit(Pipeline job, List<URI> jars) {
        JobGraph graph = Cluster.jobGraph(job, jars, configuration, slots);
        try {
            return flink.submitJob(graph).join().getJobID();
        } catch (CompletionException e) {
            throw JobException.of("Flink refused the job", e);
        }
    }

    @Override
    public CompletableFuture<JobResult> result(JobID job) {
        return flink.requestJobResult(job);
    }

    /** Cancels a job after two checkpoints, or 8 s. The second checkpoint proves that the tasks have acted on the first. */
    public void checkpointAndCancel(JobID job) {
        flink.triggerCheckpoint(job)
                .thenCompose(first -> flink.triggerCheckpoint(job))
                .orTimeout(8, TimeUnit.SECONDS)
                .exceptionally(tooSlow -> "")
                .thenCompose(done -> flink.cancelJob(job))
                .exceptionally(alreadyEnded -> null)
                .join();
    }

    @Override
    public void close() {
        try (scratch) {
            flink.closeAsync().exceptionally(ignored -> null).join();
        }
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
                .set(RestGuard.CLOSED, true)
                .set(WebOptions.SUBMIT_ENABLE, false)
                .set(WebOptions.TMP_DIR, temporary)
                .set(CoreOptions.TMP_DIRS, temporary)
                .set(ClusterOptions.PROCESS_WORKING_DIR_BASE, temporary)
                .set(TaskManagerOptions.NETWORK_MEMORY_MIN, network)
                .set(TaskManagerOptions.NETWORK_MEMORY_MAX, network)
                .set(TaskManagerOptions.NETWORK_BATCH_SHUFFLE_READ_MEMORY, MemorySize.ofMebiBytes(8))
                // Heartbeats are pointless within one process, and a laptop that sleeps must not fail the job.
                .set(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, Duration.ofDays(20))
                .set(RpcOptions.ASK_TIMEOUT_DURATION, Duration.ofMinutes(5));
    }
}
