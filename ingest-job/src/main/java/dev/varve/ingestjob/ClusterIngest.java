package dev.varve.ingestjob;

import dev.varve.state.internal.storage.Locations;
import dev.varve.state.internal.store.Store;
import java.util.Optional;
import java.util.UUID;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;

/** The job for a cluster that outlives it. What that cluster has configured stands, unless a flag says otherwise. */
public final class ClusterIngest {
    private ClusterIngest() {}

    /** Claims the topic, and returns the job for a client to submit. */
    public static StreamGraph claim(Store store, IngestSettings settings, IngestFlags flags, int parallelism) {
        IngestPlan plan = IngestPlan.claim(store, settings, UUID.randomUUID().toString());
        return dataflow(
                new StreamExecutionEnvironment(new Configuration().set(CoreOptions.DEFAULT_PARALLELISM, parallelism)),
                plan,
                flags);
    }

    static StreamGraph dataflow(StreamExecutionEnvironment flink, IngestPlan plan, IngestFlags flags) {
        ReadableConfig given = flink.getConfiguration();
        Configuration settings = new Configuration();
        if (flags.hasCheckpointEvery()
                || given.getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL)
                        .isEmpty()) {
            settings.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, flags.checkpointEvery());
        }
        flags.checkpoints()
                .or(() -> given.getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY)
                                .isPresent()
                        ? Optional.empty()
                        : Optional.of(
                                plan.store() + "/checkpoints/" + plan.settings().topic() + "/cluster"))
                .ifPresent(
                        folder -> settings.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, Locations.forFlink(folder)));
        if (given.getOptional(RestartStrategyOptions.RESTART_STRATEGY).isEmpty()) {
            settings.set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay");
        }
        flags.savepoint()
                .ifPresent(path -> settings.set(StateRecoveryOptions.SAVEPOINT_PATH, Locations.forFlink(path))
                        // The changes topic may come and go between runs.
                        .set(StateRecoveryOptions.SAVEPOINT_IGNORE_UNCLAIMED_STATE, true));
        flink.configure(settings);
        return IngestJob.build(flink, plan);
    }
}
