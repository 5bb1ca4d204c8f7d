package dev.varve.ingestjob.statetopic;

import dev.varve.state.internal.store.Store;
import java.util.function.Predicate;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.rocksdb.RocksDBException;

/** Keeps the current version of its key groups' vertices in keyed state, and emits how each seal changes them. */
@SuppressWarnings("NullAway.Init") // Flink ships the operator, and then opens it.
final class VertexStateOperator extends AbstractStreamOperator<byte[]>
        implements OneInputStreamOperator<byte[], byte[]> {
    private final StateSettings settings;
    private transient StepRunner steps;
    private transient Predicate<String> owned;

    VertexStateOperator(StateSettings settings) {
        this.settings = settings;
    }

    @Override
    public void open() throws Exception {
        TaskInfo task = getRuntimeContext().getTaskInfo();
        int index = task.getIndexOfThisSubtask();
        int groups = task.getMaxNumberOfParallelSubtasks();
        int tasks = task.getNumberOfParallelSubtasks();
        owned = id -> KeyGroupRangeAssignment.assignKeyToParallelOperator(id, groups, tasks) == index;
        steps = new StepRunner(
                Store.named(settings.store()),
                settings.scale(),
                new KeyedVertexTable(getKeyedStateBackend()),
                owned,
                (kind, body) ->
                        output.collect(new StreamRecord<>(new StateMessage(index, tasks, kind, body).encode())));
    }

    /** A step has no key of its own. */
    @Override
    public boolean hasKeyContext1() {
        return false;
    }

    @Override
    public void processElement(StreamRecord<byte[]> element) throws RocksDBException {
        StateStep step = StateStep.decode(element.getValue());
        if (step.kind() != StateStep.Kind.REPAIR) {
            steps.run(step, null);
            return;
        }
        try (ScratchVertexTable published = new ScratchVertexTable()) {
            new StateTopic(settings).replay(owned, published);
            steps.run(step, published);
        }
    }
}
