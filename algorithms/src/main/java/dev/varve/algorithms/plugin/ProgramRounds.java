package dev.varve.algorithms.plugin;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.program.Combiner;
import dev.varve.algorithms.program.GraphProgram;
import dev.varve.algorithms.program.ProgramFacts;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Mirrors;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.PartitionStep;
import dev.varve.algorithms.step.VertexProperty;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.NearestName;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.SchemaEntry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Runs a user's program in rounds: holds its values and aggregates, and reports its failures. */
abstract class ProgramRounds extends PartitionStep {
    static final int ARCS_PER_TASK = 1 << 15;

    final Mirrors mirrors = new Mirrors(batch);
    final LaneValues.Doubles values = LaneValues.packed(batch.ownFrom(), batch.ownTo(), batch.lanes());
    final List<Combiner> combiners;
    final int maxRounds;
    Aggregates aggregated;
    int round = -1;
    private final Class<?> type;
    private final ProgramFacts facts;

    /** Each is read when the program first asks for it. */
    private final Map<String, LaneValues.Doubles> properties = new ConcurrentHashMap<>();

    /** @param combiners the program's aggregates, followed by any that the subclass needs */
    ProgramRounds(GraphProgram program, List<Combiner> combiners, int maxRounds, Batch batch, WorkerPool workers) {
        super(batch, workers);
        this.combiners = combiners;
        this.maxRounds = maxRounds;
        type = program.getClass();
        facts = program.description().facts();
        aggregated = new Aggregates(combiners);
    }

    /** Does the work of {@link #advance}. */
    abstract long runRound(Inbox inbox, Outbox outbox);

    @Override
    public final long advance(Inbox inbox, Outbox outbox) {
        return ProgramException.guard(type, () -> runRound(inbox, outbox));
    }

    @Override
    public final double value(int row, int lane) {
        double value = values.get(row, lane);
        if (!Double.isFinite(value)) {
            return Double.NaN;
        } else if (facts.column().type() == ResultColumn.Type.VERTEX && (value < 0 || value >= batch.rowOf().length)) {
            throw new BadInputException(
                    facts.name() + " gave " + value + ", which is not a vertex number; fix the program.");
        }
        return value;
    }

    private LaneValues.Doubles readProperty(String name) {
        List<String> known = batch.graph().segments().schema().names(SchemaEntry.Kind.VERTEX_PROPERTY);
        if (!known.contains(name)) {
            String advice = NearestName.to(name, known)
                    .map(near -> "the nearest is " + quote(near))
                    .orElse("import some");
            throw NumberedGraph.unknown(Message.of(
                    "a vertex with the property %s, which %s reads; %s.", quote(name), facts.name(), advice));
        }
        return VertexProperty.read(batch, name);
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

        final double propertyIn(String name, int lane) {
            LaneValues.Doubles known = properties.get(name);
            return (known != null ? known : properties.computeIfAbsent(name, ProgramRounds.this::readProperty))
                    .get(row, lane);
        }
    }
}
