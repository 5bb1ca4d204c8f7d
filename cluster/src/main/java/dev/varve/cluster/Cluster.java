package dev.varve.cluster;

import static org.apache.flink.client.FlinkPipelineTranslationUtil.getJobGraph;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.dag.Pipeline;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.client.JobCancellationException;
import org.apache.flink.runtime.client.JobExecutionException;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;

/** A Flink cluster that takes jobs. */
public interface Cluster extends AutoCloseable {
    /** @param jars with classes that the job needs beyond Varve's own */
    JobID submit(Pipeline job, List<URI> jars);

    CompletableFuture<JobResult> result(JobID job);

    @Override
    void close();

    /** Waits for a job to end. Empty if it was cancelled. */
    default Optional<JobExecutionResult> await(JobID job) {
        try {
            return Optional.of(result(job).get().toJobExecutionResult(getClass().getClassLoader()));
        } catch (JobCancellationException cancelled) {
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw JobException.of("the Flink job was stopped", e);
        } catch (JobExecutionException | IOException | ClassNotFoundException | ExecutionException e) {
            throw JobException.of("the Flink job failed", e);
        }
    }

    /** Translates a job, and attaches its jars. */
    static JobGraph jobGraph(Pipeline job, List<URI> jars, Configuration settings, int parallelism) {
        JobGraph graph = getJobGraph(Cluster.class.getClassLoader(), job, settings, parallelism);
        jars.forEach(jar -> graph.addJar(new Path(jar)));
        return graph;
    }

    /** Runs a job to its end. */
    default JobExecutionResult run(Pipeline job, List<URI> jars) {
        return await(submit(job, jars))
                .orElseThrow(() ->
                        JobException.of("the Flink job did not finish", new CancellationException("it was cancelled")));
    }
}
