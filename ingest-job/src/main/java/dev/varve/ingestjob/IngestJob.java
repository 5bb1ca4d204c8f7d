package dev.varve.ingestjob;

import dev.varve.ingestjob.statetopic.StateDataflow;
import dev.varve.ingestjob.statetopic.StateSettings;
import dev.varve.ingestjob.statetopic.StateTopic;
import dev.varve.state.internal.storage.Locations;
import java.time.Duration;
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
import org.apache.flink.contrib.streaming.state.RocksDBOptions;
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
        if (!plan.settings().stateTopic().isEmpty()
                && flink.getConfiguration()
                        .getOptional(CheckpointingOptions.CHECKPOINTING_TIMEOUT)
                        .isEmpty()) {
            // A checkpoint waits for the snapshots before it to be published, and the first may be the whole graph.
            flink.getCheckpointConfig().setCheckpointTimeout(Duration.ofDays(1).toMillis());
        }
        IngestSettings settings = plan.settings();
        ErasureWatch erasures = new ErasureWatch(plan, hasCheckpointsInStore(flink, plan));

        SingleOutputStreamOperator<IngestRecord> admitted = TopicSource.read(flink, settings, plan::stored)
                .transform("Admit", TypeInformation.of(IngestRecord.class), new AdmissionOperator(settings))
                .uid("admit");
        SingleOutputStreamOperator<byte[]> committables = keyedOnFirstInput(admitted.keyBy(VERTEX, Types.STRING)
                .connect(admitted.getSideOutput(AdmissionOperator.REPORTS).broadcast())
                .transform("Version vertices", BYTES, new VersionOperator(plan, erasures))
                .uid("versions"));
        SingleOutputStreamOperator<Void> commits = committables
                .transform("Commit", Types.VOID, new Committer(plan))
                .uid("commit")
                .forceNonParallel();
        commits.sinkTo(new DiscardingSink<>()).name("Store").uid("store").setParallelism(1);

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
        if (!settings.stateTopic().isEmpty()) {
            StateDataflow.addTo(
                    commits,
                    new StateSettings(
                            settings.kafka(),
                            settings.stateTopic(),
                            plan.store(),
                            settings.topic(),
                            plan.owner(),
                            settings.scale(),
                            StateTopic.newRun(settings.topic()),
                            plan.stateTopicEnd()));
        }
        StreamGraph job = flink.getStreamGraph();
        job.setJobName("Varve: " + settings.topic() + " into " + plan.store());
        return job;
    }

    static void restoreFrom(String savepoint, Configuration configuration) {
        configuration.set(StateRecoveryOptions.SAVEPOINT_PATH, savepoint);
        // The changes and state topics, and so their operators' state, may be added or dropped between runs.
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
                // A large file's whole filter would not stay in the cache, and be read again for every look-up.
                .set(RocksDBOptions.USE_PARTITIONED_INDEX_FILTERS, true)

                // A task's segments must reach the committer before the barrier that they belong to.
                .set(CheckpointingOptions.ENABLE_UNALIGNED, false)
                .set(CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE, CheckpointingMode.EXACTLY_ONCE)
                .set(CheckpointingOptions.ENABLE_CHECKPOINTS_AFTER_TASKS_FINISH, true)
                .set(PipelineOptions.MAX_PARALLELISM, MAX_PARALLELISM)
                .set(PipelineOptions.OPERATOR_CHAINING, true)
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
