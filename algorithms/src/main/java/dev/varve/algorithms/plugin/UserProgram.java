package dev.varve.algorithms.plugin;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Layout;
import dev.varve.algorithms.batch.Workers;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.library.Column;
import dev.varve.algorithms.library.Parameter;
import dev.varve.algorithms.library.Settings;
import dev.varve.algorithms.program.Arguments;
import dev.varve.algorithms.program.Description;
import dev.varve.algorithms.program.GraphProgram;
import dev.varve.algorithms.program.LaneProgram;
import dev.varve.algorithms.program.VertexProgram;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Step;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import dev.varve.state.replay.NumberedGraph;
import java.math.BigDecimal;
import java.net.URI;
import java.util.List;
import java.util.Map;

/** A user's program on its way to the partitions: its class, and the text of its parameters. */
final class UserProgram implements Program {
    private final Class<? extends GraphProgram> type;
    private final List<URI> jars;
    private final Map<String, String> given;
    private final boolean weighted;
    private final int lookBack;
    private final int mostRounds;

    UserProgram(Class<? extends GraphProgram> type, Description.Facts facts, List<URI> jars, Settings settings) {
        this.type = type;
        this.jars = jars;
        given = Map.copyOf(settings.given());
        weighted = facts.weighted();
        lookBack = LaneProgram.class.isAssignableFrom(type) ? facts.lookBack() : 0;
        mostRounds = settings.count(Plugins.MAX_ITERATIONS, 1);
        // So that a wrong parameter is refused before anything is loaded.
        ProgramFailure.guard(type, () -> configured(settings.graph().numbered()));
    }

    @Override
    public Layout layout() {
        return new Layout(Layout.Grouping.BOTH_WAYS, weighted ? Layout.Detail.SIGNED_WEIGHTS : Layout.Detail.NONE);
    }

    /** At worst a value, degrees, two rounds' messages with their lanes, and one round's spread out. */
    @Override
    public int bytesForEachValue() {
        return 7 * Long.BYTES;
    }

    @Override
    public int lookBack() {
        return lookBack;
    }

    @Override
    public List<URI> jars() {
        return jars;
    }

    @Override
    public Step start(Batch batch, Kernel kernel, Workers workers) {
        GraphProgram program = ProgramFailure.guard(type, () -> configured(batch.graph()));
        Description.Facts facts = program.description().facts();
        Step rounds = program instanceof VertexProgram vertices
                ? new VertexRounds(vertices, facts, mostRounds, batch, kernel, workers)
                : new LaneRounds((LaneProgram) program, facts, mostRounds, batch, workers);
        return new Step() {
            @Override
            public long advance(Inbox inbox, Outbox outbox) {
                return ProgramFailure.guard(type, () -> rounds.advance(inbox, outbox));
            }

            @Override
            public double value(int row, int lane) {
                double value = rounds.value(row, lane);
                if (!Double.isFinite(value)) {
                    return Double.NaN;
                } else if (facts.column().type() == Column.Type.VERTEX
                        && !(value >= 0 && value < batch.rowOf().length)) {
                    throw new BadInputException(
                            facts.name() + " gave " + value + ", which is no vertex's number; mend the program.");
                }
                return value;
            }

            @Override
            public long unconverged() {
                return rounds.unconverged();
            }
        };
    }

    private GraphProgram configured(NumberedGraph graph) throws ReflectiveOperationException {
        GraphProgram program = type.getConstructor().newInstance();
        Description.Facts facts = program.description().facts();
        program.configure(new Arguments() {
            @Override
            public String text(String name) {
                Parameter parameter = facts.parameters().stream()
                        .filter(each -> each.name().equals(name))
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException("its description has no parameter " + name));
                return parameter.textIn(given, facts.name());
            }

            @Override
            public double number(String name) {
                BigDecimal number = Decimals.parse(text(name));
                if (number == null || !Double.isFinite(number.doubleValue())) {
                    throw new BadInputException("--" + name + " is " + quote(text(name)) + "; give a number.");
                }
                return number.doubleValue();
            }

            @Override
            public int vertex(String name) {
                return graph.vertex(text(name));
            }
        });
        return program;
    }
}
