package dev.varve.algorithms.plugin;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.program.Combiner;
import dev.varve.algorithms.step.Mirrors;
import dev.varve.algorithms.step.PartitionStep;
import java.util.List;

/** The state that both kinds of user program need: values, aggregates and the current round. */
abstract class ProgramRounds extends PartitionStep {
    static final int ARCS_PER_TASK = 1 << 15;

    final Mirrors mirrors = new Mirrors(batch);
    final LaneValues.Doubles values = LaneValues.packed(batch.ownFrom(), batch.ownTo(), batch.lanes());
    final List<Combiner> combiners;
    final int maxRounds;
    Aggregates aggregated;
    int round = -1;

    ProgramRounds(List<Combiner> combiners, int maxRounds, Batch batch, WorkerPool workers) {
        super(batch, workers);
        this.combiners = combiners;
        this.maxRounds = maxRounds;
        aggregated = new Aggregates(combiners);
    }

    @Override
    public final double value(int row, int lane) {
        return values.get(row, lane);
    }

    /** One task's work, and the vertex that the program sees. */
    abstract class RowCursor {
        final Aggregates part = new Aggregates(combiners);
        int row;

        public int number() {
            return batch.vertices()[row];
        }

        public String id() {
            return batch.graph().id(number());
        }

        public int round() {
            return round;
        }
    }
}
