package dev.varve.ingestjob;

import dev.varve.state.internal.store.Store;
import java.util.UUID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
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
        flink.configure(flags.overrides(flink.getConfiguration(), plan));
        return IngestJob.build(flink, plan);
    }
}
