package dev.varve.cli;

import dev.varve.algorithms.Analysis;
import dev.varve.algorithms.library.Algorithm;
import dev.varve.algorithms.library.Algorithms;
import dev.varve.algorithms.library.Parameter;
import dev.varve.algorithms.step.Selection;
import dev.varve.formats.write.RowWriter;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import dev.varve.state.replay.NumberedGraph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** {@code varve run ALGORITHM}, with one subcommand for each algorithm of the registry. */
final class RunCommand implements Runnable {
    private final Console console;
    private final Algorithm algorithm;
    private final Map<String, OptionSpec> parameters = new LinkedHashMap<>();

    @Mixin
    private GraphOptions graphs;

    @Mixin
    private WhenOptions when;

    @Option(
            names = "--top",
            paramLabel = "K",
            description = "Only the K best of each snapshot: highest ranks, least distances, smallest components' ids.")
    private @Nullable Integer top;

    @Option(names = "--vertex", paramLabel = "V", description = "Only this vertex's rows. Repeatable.")
    private List<String> vertices = new ArrayList<>();

    @Mixin
    private OutputOptions output;

    @Mixin
    private EngineOptions engine;

    private RunCommand(Console console, Algorithm algorithm) {
        this.console = console;
        this.algorithm = algorithm;
    }

    /** @param chosen the word after {@code run} */
    static CommandSpec withAlgorithms(Console console, String chosen) {
        CommandSpec run = Main.group("Run an algorithm over many snapshots at once.", "ALGORITHM");
        run.usageMessage()
                .footer(Stream.concat(
                                Algorithms.ALL.stream().map(RunCommand::example),
                                Stream.of("  varve run pagerank --help"))
                        .toArray(String[]::new));
        Map<String, Algorithm> all = new LinkedHashMap<>();
        Algorithms.ALL.forEach(algorithm -> all.put(algorithm.name(), algorithm));
        Main.named(all, chosen)
                .forEach((name, algorithm) -> run.addSubcommand(name, new RunCommand(console, algorithm).spec()));
        return run;
    }

    @Override
    public void run() {
        if (top != null && top < 1) {
            throw new BadInputException("--top is " + top + "; give 1 or more.");
        }
        Map<String, String> given = new HashMap<>();
        parameters.forEach((name, option) -> {
            if (!option.originalStringValues().isEmpty() || Boolean.TRUE.equals(option.getValue())) {
                given.put(name, String.valueOf(option.<Object>getValue()));
            }
        });
        graphs.read(console, graph -> {
            NumberedGraph numbered = graph.numbered();
            Selection selection = new Selection(
                    vertices.stream()
                            .mapToInt(numbered::vertex)
                            .sorted()
                            .distinct()
                            .toArray(),
                    top == null ? 0 : top,
                    algorithm.result() == Algorithm.Result.SCORE);
            Analysis analysis = new Analysis(graph, algorithm.program(numbered, given), when.of(graph), selection);
            output.write(console, List.of("as_of", "vertex", algorithm.column()), rows -> write(analysis, rows));
        });
    }

    private void write(Analysis analysis, RowWriter rows) {
        NumberedGraph graph = analysis.graph().numbered();
        TimeScale scale = analysis.graph().timeScale();
        boolean namesVertices = algorithm.result() == Algorithm.Result.VERTEX;
        List<String> unconverged = new ArrayList<>();
        engine.run(console, analysis, (time, converged) -> {
            if (!converged) {
                unconverged.add(scale.format(time));
            }
            Object asOf = OutputOptions.time(scale, time);
            return (vertex, value) ->
                    rows.write(asOf, graph.id(vertex), namesVertices ? graph.id((int) value) : (Object) value);
        });
        rows.flush();
        if (!unconverged.isEmpty()) {
            console.say("Warning: " + algorithm.name() + " did not converge in "
                    + Console.count(unconverged.size(), "snapshot", "snapshots")
                    + " (" + String.join(", ", unconverged.subList(0, Math.min(5, unconverged.size())))
                    + (unconverged.size() > 5 ? ", ..." : "") + "); raise --max-iterations or --tolerance.");
        }
    }

    private CommandSpec spec() {
        CommandSpec spec = Main.spec(this);
        spec.usageMessage().description(algorithm.summary()).footer(example(algorithm));
        for (Parameter parameter : algorithm.parameters()) {
            OptionSpec.Builder option = OptionSpec.builder("--" + parameter.name())
                    .order(-2)
                    .description(parameter.description()
                            + (parameter.fallback().isEmpty() ? "" : " By default " + parameter.fallback() + "."));
            OptionSpec built = (parameter.isSwitch()
                            ? option.type(boolean.class)
                            : option.type(String.class).paramLabel(parameter.placeholder()))
                    .build();
            parameters.put(parameter.name(), built);
            spec.addOption(built);
        }
        return spec;
    }

    private static String example(Algorithm algorithm) {
        return "  varve run " + algorithm.name() + " --graph g " + algorithm.example();
    }
}
