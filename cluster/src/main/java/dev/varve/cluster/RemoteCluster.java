package dev.varve.cluster;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.state.StoreException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.api.dag.Pipeline;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.HighAvailabilityOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.messages.Acknowledge;
import org.apache.flink.runtime.rest.messages.EmptyMessageParameters;
import org.apache.flink.runtime.rest.messages.EmptyRequestBody;
import org.apache.flink.runtime.rest.messages.job.JobDetailsInfo;
import org.apache.flink.runtime.rest.messages.taskmanager.TaskManagersHeaders;
import org.jspecify.annotations.Nullable;

/** A running session cluster, reached through its REST API. Each job goes with the jar that holds its code. */
public final class RemoteCluster implements Cluster {
    private static final Pattern ADDRESS = Pattern.compile("(?:http://)?([\\w.-]+|\\[[\\p{XDigit}:]+]):(\\d{1,5})/?");
    private static final long TIMEOUT_SECONDS = 5;

    private final String address;
    private final Path jobJar;
    private final Configuration configuration;
    private final RestClusterClient<String> client;
    private final int freeSlots;
    private volatile @Nullable JobID last;

    /** @param address HOST:PORT */
    public RemoteCluster(String address, Path jobJar) {
        Matcher parts = ADDRESS.matcher(address);
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > 65_535) {
            throw new BadInputException("--cluster is " + quote(address)
                    + "; give the HOST:PORT of Flink's REST API, such as localhost:8081.");
        } else if (!Files.isRegularFile(jobJar)) {
            throw new StoreException(jobJar + " is missing; build or install Varve again.");
        }
        this.address = parts.group(1) + ":" + parts.group(2);
        this.jobJar = jobJar;
        configuration = FlinkSetup.configuration()
                .set(HighAvailabilityOptions.HA_MODE, "NONE")
                .set(JobManagerOptions.ADDRESS, parts.group(1))
                .set(RestOptions.ADDRESS, parts.group(1))
                .set(RestOptions.PORT, Integer.valueOf(parts.group(2)));
        try {
            // The real client retries for a long time, so a probe without retries reports a mistyped address quickly.
            Configuration noRetries = new Configuration(configuration).set(RestOptions.RETRY_MAX_ATTEMPTS, 0);
            try (var probe = new RestClusterClient<>(noRetries, this.address)) {
                var overview = probe.getClusterOverview().get(2 * TIMEOUT_SECONDS, TimeUnit.SECONDS);
                freeSlots = overview.getNumSlotsAvailable();
            }
            client = new RestClusterClient<>(configuration, this.address);
        } catch (Exception e) {
            throw new StoreException(
                    "no Flink cluster answers at " + this.address + "; check --cluster, and that it is running.", e);
        }
    }

    /** The free slots at connection time. A cluster that starts TaskManagers on demand may have none. */
    public int freeSlots() {
        return freeSlots;
    }

    /** The bytes of heap that a slot has for its tasks, on the TaskManager with the least. 0 if none is running or answers. */
    public long heapPerSlot() {
        return await(
                client.sendRequest(
                                TaskManagersHeaders.getInstance(),
                                EmptyMessageParameters.getInstance(),
                                EmptyRequestBody.getInstance())
                        .thenApply(managers -> managers.getTaskManagerInfos().stream()
                                .mapToLong(manager -> Objects.requireNonNullElse(
                                                manager.getMemoryConfiguration().getTaskHeap(), 0L)
                                        / Math.max(1, manager.getNumberSlots()))
                                .min()
                                .orElse(0)),
                0L);
    }

    @Override
    public JobID submit(Pipeline job, List<URI> jars) {
        List<URI> all = Stream.concat(Stream.of(jobJar.toUri()), jars.stream()).toList();
        try {
            JobID submitted = client.submitJob(Cluster.jobGraph(job, all, configuration, 1))
                    .join();
            last = submitted;
            return submitted;
        } catch (CompletionException e) {
            throw JobException.of("Flink refused the job", e);
        }
    }

    @Override
    public CompletableFuture<JobResult> result(JobID job) {
        return client.requestJobResult(job);
    }

    /** Where Flink's dashboard shows a job. */
    public String page(JobID job) {
        return "http://" + address + "/#/job/running/" + job + "/overview";
    }

    /** The status of the last job, in a few words. */
    public String status() {
        JobID job = last;
        if (job == null) {
            return "Submitting";
        }
        return await(client.getJobDetails(job).thenApply(RemoteCluster::describe), "No answer from " + address);
    }

    /** Cancels the last job, unless it has ended. */
    public void cancel() {
        Optional.ofNullable(last).ifPresent(job -> await(client.cancel(job), Acknowledge.get()));
    }

    @Override
    public void close() {
        client.close();
    }

    private static <T> T await(CompletableFuture<T> request, T onFailure) {
        return request.orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS)
                .exceptionally(failure -> onFailure)
                .join();
    }

    private static String describe(JobDetailsInfo job) {
        Map<ExecutionState, Integer> tasks = new EnumMap<>(ExecutionState.class);
        for (JobDetailsInfo.JobVertexDetailsInfo vertex : job.getJobVertexInfos()) {
            vertex.getTasksPerState().forEach((state, count) -> tasks.merge(state, count, Integer::sum));
        }
        tasks.values().removeIf(count -> count == 0);
        StringJoiner counts = new StringJoiner(", ", "tasks: ", "");
        tasks.forEach((state, count) -> counts.add(count + " " + word(state)));
        JobStatus status = job.getJobStatus();
        return job.getDuration() / 1000 + " s, " + (status == JobStatus.RUNNING ? counts : word(status));
    }

    private static String word(Enum<?> state) {
        return state == ExecutionState.SCHEDULED
                ? "waiting for a slot"
                : state.name().toLowerCase(Locale.ROOT);
    }
}
