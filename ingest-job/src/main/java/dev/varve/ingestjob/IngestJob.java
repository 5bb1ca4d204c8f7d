package dev.varve.ingestjob;

import dev.varve.state.internal.storage.Locations;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.contrib.streaming.state.RocksDBConfigurableOptions;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.transformations.TwoInputTransformation;
import org.rocksdb.CompressionType;

/** The dataflow. Savepoints find their state by the operators' uids, so those must not change. */
public final class IngestJob {
    static final TypeInformation<byte[]> BYTES = PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO;
    /** The number of key groups, which a savepoint fixes. */
    private static final int MAX_PARALLELISM = 360;

    private static final KeySelector<IngestRecord, String> VERTEX = record -> record.vertex;

    private IngestJob() {}

    /** @param flink with checkpoints turned on */
    public static StreamGraph build(StreamExecutionEnvironment flink, IngestPlan plan) {
        flink.configure(requiredSettings());
        IngestSettings settings = plan.settings();
        ErasureWatch erasures = new ErasureWatch(plan, hasCheckpointsInStore(flink, plan));

        SingleOutputStreamOperator<IngestRecord> admitted = TopicSource.read(flink, settings, plan.start())
                .transform("Admit", TypeInformation.of(IngestRecord.class), new AdmissionOperator(plan))
                .uid("admit");
        SingleOutputStreamOperator<byte[]> committables = keyedOnFirstInput(admitted.keyBy(VERTEX, Types.STRING)
                .connect(admitted.getSideOutput(AdmissionOperator.REPORTS).broadcast())
                .transform("Version vertices", BYTES, new VersionOperator(plan, erasures))
                .uid("versions"));
        committables
                .transform("Commit", Types.VOID, new Committer(plan))
                .uid("commit")
                .forceNonParallel()
                .sinkTo(new DiscardingSink<>())
                .name("Store")
                .uid("store")
                .setParallelism(1);

        admitted.getSideOutput(AdmissionOperator.REJECTED)
                .sinkTo(OutputTopics.deadLetters(plan))
                .name("Dead letters")
                .uid("dead-letters");
        if (!settings.changesTopic().isEmpty()) {
            committables
                    .getSideOutput(VersionOperator.CHANGES)
                    .sinkTo(OutputTopics.changes(settings))
                    .name("Changes")
                    .uid("changes");
        }
        StreamGraph job = flink.getStreamGraph();
        job.setJobName("Varve: " + settings.topic() + " into " + plan.store());
        return job;
    }

    static void restoreFrom(String savepoint, Configuration configuration) {
        configuration.set(StateRecoveryOptions.SAVEPOINT_PATH, savepoint);
        // The changes topic, and so its sink's state, may be added or dropped between runs.
        configuration.set(StateRecoveryOptions.SAVEPOINT_IGNORE_UNCLAIMED_STATE, true);
    }

    private static boolean hasCheckpointsInStore(StreamExecutionEnvironment flink, IngestPlan plan) {
        String store = new Path(Locations.forFlink(plan.store())) + "/";
        return flink.getConfiguration()
                .getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY)
                .filter(folder -> (new Path(folder) + "/").startsWith(store))
                .isPresent();
    }

    private static Configuration requiredSettings() {
        // Set as text: Flink writes a list in a form that a cluster with the older flink-conf.yaml cannot read.
        return Configuration.fromMap(Map.of(
                        RocksDBConfigurableOptions.COMPRESSION_PER_LEVEL.key(), CompressionType.NO_COMPRESSION.name()))
                .set(StateBackendOptions.STATE_BACKEND, "rocksdb")
                .set(CheckpointingOptions.INCREMENTAL_CHECKPOINTS, true)
                // Checkpoints make small, short-lived files, so use Bloom filters and no compression.
                .set(RocksDBConfigurableOptions.USE_BLOOM_FILTER, true)

                // A task's segments must reach the committer before the barrier that they belong to.
                .set(CheckpointingOptions.ENABLE_UNALIGNED, false)
                .set(CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE, CheckpointingMode.EXACTLY_ONCE)
                .set(CheckpointingOptions.ENABLE_CHECKPOINTS_AFTER_TASKS_FINISH, true)
                .set(PipelineOptions.MAX_PARALLELISM, MAX_PARALLELISM)
                .set(PipelineOptions.OBJECT_REUSE, true)
                .set(PipelineOptions.GENERIC_TYPES, false);
    }

    /** Flink sets up keyed state for a two-input operator automatically only if both inputs are keyed. */
    @SuppressWarnings("unchecked")
    private static SingleOutputStreamOperator<byte[]> keyedOnFirstInput(SingleOutputStreamOperator<byte[]> operator) {
        var transformation = (TwoInputTransformation<IngestRecord, byte[], byte[]>) operator.getTransformation();
        transformation.setStateKeySelectors(VERTEX, null);
        transformation.setStateKeyType(Types.STRING);
        return operator;
    }
}
