package dev.varve.algorithms.plugin;

import dev.varve.algorithms.batch.ArcLayout;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.definition.AlgorithmContext;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.program.Arguments;
import dev.varve.algorithms.program.GraphProgram;
import dev.varve.algorithms.program.LaneProgram;
import dev.varve.algorithms.program.ProgramFacts;
import dev.varve.algorithms.program.VertexProgram;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Step;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import dev.varve.state.internal.replay.NumberedGraph;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A user's program in a form that can be sent to the partitions: its class, and its arguments as text. */
record UserProgram(
        Class<? extends GraphProgram> type,
        List<URI> jars,
        Map<String, List<String>> given,
        boolean weighted,
        int lookBack,
        int maxRounds)
        implements Program {
    static UserProgram of(
            Class<? extends GraphProgram> type, ProgramFacts facts, List<URI> jars, AlgorithmContext context) {
        Map<String, List<String>> given = new HashMap<>(context.arguments().texts());
        given.keySet()
                .retainAll(facts.parameters().stream().map(Parameter::name).toList());
        int lookBack = LaneProgram.class.isAssignableFrom(type) ? facts.lookBack() : 0;
        int maxRounds = context.get(ProgramLoader.MAX_ITERATIONS);
        UserProgram program = new UserProgram(type, jars, given, facts.weighted(), lookBack, maxRounds);
        // Configure it once here, to refuse a bad argument before anything is loaded.
        ProgramException.guard(type, () -> program.configured(context.graph().numbered()));
        return program;
    }

    @Override
    public ArcLayout layout() {
        ArcLayout.Detail detail = weighted ? ArcLayout.Detail.SIGNED_WEIGHTS : ArcLayout.Detail.NONE;
        return new ArcLayout(ArcLayout.Grouping.BOTH_WAYS, detail);
    }

    /** At worst: a value, degrees, two rounds' messages with their lanes, and one round's expanded messages. */
    @Override
    public int bytesPerValue() {
        return 7 * Long.BYTES;
    }

    @Override
    public Step start(Batch batch, Kernel kernel, WorkerPool workers) {
        GraphProgram program = ProgramException.guard(type, () -> configured(batch.graph()));
        ProgramFacts facts = program.description().facts();
        return program instanceof VertexProgram vertices
                ? new VertexRounds(vertices, facts, maxRounds, batch, kernel, workers)
                : new LaneRounds((LaneProgram) program, facts, maxRounds, batch, workers);
    }

    private GraphProgram configured(NumberedGraph graph) throws ReflectiveOperationException {
        GraphProgram program = type.getConstructor().newInstance();
        ProgramFacts facts = program.description().facts();
        var arguments = dev.varve.schemas.parameter.Arguments.bind(
                facts.name(), List.<Parameter<?>>copyOf(facts.parameters()), given);
        program.configure(new Arguments() {
            @Override
            public String text(String name) {
                return arguments.get(facts.parameters().stream()
                        .filter(each -> each.name().equals(name))
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException("its description has no parameter " + name)));
            }

            @Override
            public double number(String name) {
                return Parameter.of(name, "X", ValueType.NUMBER, "").read(text(name));
            }

            @Override
            public int vertex(String name) {
                return graph.vertex(text(name));
            }
        });
        return program;
    }
}
