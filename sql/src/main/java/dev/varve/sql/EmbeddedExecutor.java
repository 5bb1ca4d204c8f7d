package dev.varve.sql;

import dev.varve.cluster.EmbeddedCluster;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.flink.api.dag.Pipeline;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.PipelineExecutor;
import org.apache.flink.core.execution.PipelineExecutorFactory;
import org.apache.flink.core.execution.PipelineExecutorServiceLoader;
import org.apache.flink.runtime.minicluster.MiniClusterJobClient;

/** Hands the planner's jobs to a cluster in this process, without going through its REST port. */
record EmbeddedExecutor(Supplier<EmbeddedCluster> cluster)
        implements PipelineExecutorServiceLoader, PipelineExecutorFactory, PipelineExecutor {
    static final String NAME = "varve-embedded";

    @Override
    public CompletableFuture<JobClient> execute(Pipeline job, Configuration configuration, ClassLoader loader) {
        EmbeddedCluster own = cluster.get();
        List<URI> jars = configuration.getOptional(PipelineOptions.JARS).orElse(List.of()).stream()
                .map(URI::create)
                .toList();
        return CompletableFuture.completedFuture(new MiniClusterJobClient(
                own.submit(job, jars), own.flink(), loader, MiniClusterJobClient.JobFinalizationBehavior.NOTHING));
    }

    @Override
    public PipelineExecutorFactory getExecutorFactory(Configuration configuration) {
        return this;
    }

    @Override
    public Stream<String> getExecutorNames() {
        return Stream.of(NAME);
    }

    @Override
    public String getName() {
        return NAME;
    }

    @Override
    public boolean isCompatibleWith(Configuration configuration) {
        return true;
    }

    @Override
    public PipelineExecutor getExecutor(Configuration configuration) {
        return this;
    }
}
