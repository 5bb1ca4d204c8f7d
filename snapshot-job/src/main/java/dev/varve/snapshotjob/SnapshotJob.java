package dev.varve.snapshotjob;

import dev.varve.cluster.Cluster;
import dev.varve.state.StoreException;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.group.Compaction;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.group.GroupTask;
import dev.varve.state.internal.maintenance.ExpireCommits;
import dev.varve.state.internal.store.Store;
import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.accumulators.IntCounter;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.Collector;
import org.apache.flink.util.InstantiationUtil;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Compaction} as a dataflow. Its records name files and not activities: segments are already sorted, so each task
 * streams its group from the store and nothing needs shuffling.
 *
 * @param store the store's location
 * @param manifest the encoded commit to compact, which may expire while the job runs
 * @param retain how long to keep commits if the job itself must expire them; null if a waiting client does
 */
public record SnapshotJob(
        String store,
        byte[] manifest,
        GroupSettings settings,
        boolean regroup,
        @Nullable Duration retain) implements Serializable {
    private static final TypeInformation<byte[]> BYTES = PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO;
    private static final String COMMITTED = "committed";
    private static final int MAX_ATTEMPTS = 4;

    /** Compacts a graph, and starts again if another writer conflicts with it. */
    public static JobExecutionResult run(Cluster cluster, CompactFlags flags, int parallelism) {
        for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
            StreamExecutionEnvironment flink = new StreamExecutionEnvironment(new Configuration());
            JobExecutionResult result = cluster.run(begin(flags, null).dataflow(flink, parallelism), List.of());
            if (result.<Integer>getAccumulatorResult(COMMITTED) > 0) {
                return result;
            }
        }
        throw conflict(flags.store().toString());
    }

    static SnapshotJob begin(CompactFlags flags, @Nullable Duration retain) {
        Manifest planned = Compaction.begin(flags.store());
        ByteSink manifest = planned.encode();
        return new SnapshotJob(
                flags.store().location(), manifest.toArray(), flags.settings(planned), flags.regroups(), retain);
    }

    StreamGraph dataflow(StreamExecutionEnvironment flink, int parallelism) {
        flink.configure(new Configuration()
                .set(ExecutionOptions.RUNTIME_MODE, RuntimeExecutionMode.BATCH)
                .set(CoreOptions.DEFAULT_PARALLELISM, parallelism)
                .set(PipelineOptions.GENERIC_TYPES, false)
                .set(PipelineOptions.NAME, "Varve: compact " + store));
        flink.fromData(store)
                .name("Store")
                .flatMap(this::plan, BYTES)
                .name("Plan groups")
                .setParallelism(1)
                .rebalance()
                .map(new WriteFile(this), BYTES)
                .name("Write a group's file")
                .setParallelism(parallelism)
                .transform("Commit groups", BYTES, new CommitGroups(this))
                .forceNonParallel()
                .sinkTo(new DiscardingSink<>())
                .name("Done")
                .setParallelism(1);
        return flink.getStreamGraph();
    }

    private static StoreException conflict(String store) {
        return new StoreException("other writers keep compacting " + store + "; nothing was lost, so try again later.");
    }

    private void plan(String ignored, Collector<byte[]> tasks) throws IOException {
        for (GroupTask task : compaction().plan()) {
            tasks.collect(InstantiationUtil.serializeObject(task));
        }
    }

    private Compaction compaction() {
        return new Compaction(
                Store.named(store),
                Manifest.readFrom(new ByteSource(manifest), FramedFile.FORMAT_VERSION),
                settings,
                regroup);
    }

    private static final class WriteFile implements MapFunction<byte[], byte[]> {
        private final SnapshotJob job;
        private transient @Nullable Compaction compaction;

        WriteFile(SnapshotJob job) {
            this.job = job;
        }

        @Override
        public byte[] map(byte[] bytes) throws Exception {
            compaction = compaction == null ? job.compaction() : compaction;
            GroupTask task = InstantiationUtil.deserializeObject(bytes, GroupTask.class.getClassLoader());
            return InstantiationUtil.serializeObject(compaction.write(task));
        }
    }

    private static final class CommitGroups extends AbstractStreamOperator<byte[]>
            implements OneInputStreamOperator<byte[], byte[]>, BoundedOneInput {
        private final SnapshotJob job;
        private final List<GroupTask.Done> done = new ArrayList<>();

        CommitGroups(SnapshotJob job) {
            this.job = job;
        }

        @Override
        public void processElement(StreamRecord<byte[]> file) throws Exception {
            done.add(InstantiationUtil.deserializeObject(file.getValue(), GroupTask.class.getClassLoader()));
        }

        @Override
        public void endInput() {
            boolean committed = job.compaction().commit(done);
            getRuntimeContext().addAccumulator(COMMITTED, new IntCounter(committed ? 1 : 0));
            Duration retain = job.retain;
            if (retain != null) {
                new ExpireCommits(Store.named(job.store).storage()).allOlderThan(retain);
                if (!committed) {
                    throw new SuppressRestartsException(conflict(job.store));
                }
            }
        }
    }
}
