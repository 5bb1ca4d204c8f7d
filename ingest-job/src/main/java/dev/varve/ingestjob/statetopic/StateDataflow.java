package dev.varve.ingestjob.statetopic;

import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.streaming.api.transformations.OneInputTransformation;

/**
 * The part of the streaming job that follows its commits: one planner, the keyed tasks, and one publisher.
 *
 * <p>It reads only what the store has committed. So it sees imports and other topics too, and a Kafka transaction need not
 * wait for a checkpoint. The topic's last seal says how far it has got, as the store's offsets do for the input.
 */
public final class StateDataflow {
    static final TypeInformation<byte[]> BYTES = PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO;

    private StateDataflow() {}

    /** @param commits the committer's output, which ends after its last commit */
    public static void addTo(DataStream<Void> commits, StateSettings settings) {
        SingleOutputStreamOperator<byte[]> differences = commits.transform(
                        "Plan snapshots", BYTES, new StatePlanner(settings))
                .uid("state-planner")
                .forceNonParallel()
                .broadcast()
                .transform("Vertex state", BYTES, new VertexStateOperator(settings))
                .uid("vertex-state");
        keyed(differences)
                .transform("Publish state", Types.VOID, new StatePublisher(settings))
                .uid("state-publisher")
                .forceNonParallel()
                .sinkTo(new DiscardingSink<>())
                .name("State topic")
                .uid("state-topic")
                .setParallelism(1);
    }

    /** Each task gets every step, and chooses the keys itself. */
    @SuppressWarnings("unchecked")
    private static SingleOutputStreamOperator<byte[]> keyed(SingleOutputStreamOperator<byte[]> operator) {
        var transformation = (OneInputTransformation<byte[], byte[]>) operator.getTransformation();
        transformation.setStateKeySelector(step -> "");
        transformation.setStateKeyType(Types.STRING);
        return operator;
    }
}
