package dev.varve.ingestjob;

import static org.apache.flink.configuration.CheckpointingOptions.CHECKPOINTING_INTERVAL;
import static org.apache.flink.configuration.CheckpointingOptions.CHECKPOINTS_DIRECTORY;

import dev.varve.state.internal.storage.Locations;
import dev.varve.state.internal.store.Store;
import java.util.UUID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;

/** Builds the job for an external cluster. The cluster's configuration applies unless a flag overrides it. */
public final class ClusterIngest {
    private ClusterIngest() {}

    /** Claims the topic, and returns the job for a client to submit. */
    public static StreamGraph claim(Store store, IngestSettings settings, IngestFlags flags, int parallelism) {
        IngestPlan plan = IngestPlan.claim(store, settings, UUID.randomUUID().toString());
        Configuration configuration = new Configuration().set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
        return dataflow(new StreamExecutionEnvironment(configuration), plan, flags);
    }

    static StreamGraph dataflow(StreamExecutionEnvironment flink, IngestPlan plan, IngestFlags flags) {
        ReadableConfig given = flink.getConfiguration();
        Configuration settings = new Configuration();
        if (flags.hasCheckpointEvery()
                || given.getOptional(CHECKPOINTING_INTERVAL).isEmpty()) {
            settings.set(CHECKPOINTING_INTERVAL, flags.checkpointEvery());
        }
        if (flags.checkpoints().isPresent()
                || given.getOptional(CHECKPOINTS_DIRECTORY).isEmpty()) {
            String inStore = plan.store() + "/checkpoints/" + plan.settings().topic() + "/cluster";
            String folder = flags.checkpoints().orElse(inStore);
            settings.set(CHECKPOINTS_DIRECTORY, Locations.forFlink(folder));
        }
        if (given.getOptional(RestartStrategyOptions.RESTART_STRATEGY).isEmpty()) {
            settings.set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay");
        }
        flags.savepoint().ifPresent(path -> IngestJob.restoreFrom(Locations.forFlink(path), settings));
        flink.configure(settings);
        return IngestJob.build(flink, plan);
    }
}
