package dev.varve.cli;

import dev.varve.algorithms.Analysis;
import dev.varve.algorithms.library.Algorithm;
import dev.varve.algorithms.library.Parameter;
import dev.varve.algorithms.step.Selection;
import dev.varve.queryjob.Registry;
import dev.varve.schemas.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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
    private final Map<Parameter, OptionSpec> parameters = new LinkedHashMap<>();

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

    @Option(names = "--distribution", description = "Count the vertices with each value, in place of listing them.")
    private boolean distribution;

    @Option(
            names = "--by",
            paramLabel = "COLUMN",
            description = "The column for --top or --distribution. By default the first.")
    private @Nullable String by;

    @Mixin
    private OutputOptions output;

    @Mixin
    private EngineOptions engine;

    private RunCommand(Console console, Algorithm algorithm) {
        this.console = console;
        this.algorithm = algorithm;
    }

    /** @param chosen the word after {@code run} */
    static CommandSpec withAlgorithms(Console console, Registry registry, String chosen) {
        CommandSpec run = Main.group("Run an algorithm over many snapshots at once.", "ALGORITHM");
        run.usageMessage()
                .footer(Stream.concat(
                                registry.all().stream().limit(4).map(RunCommand::example),
                                Stream.of(
                                        "  varve run my-program --jar my.jar --graph g", "  varve run pagerank --help"))
                        .toArray(String[]::new));
        Map<String, Algorithm> all = new LinkedHashMap<>();
        registry.all().forEach(algorithm -> all.put(algorithm.name(), algorithm));
        Main.named(all, chosen)
                .forEach((name, algorithm) -> run.addSubcommand(name, new RunCommand(console, algorithm).spec()));
        return run;
    }

    @Override
    public void run() {
        if (top != null && top < 1) {
            throw new BadInputException("--top is " + top + "; give 1 or more.");
        }
        if (distribution && top != null) {
            throw new BadInputException("--distribution counts all vertices; leave out either it or --top.");
        } else if (by != null && !distribution && top == null) {
            throw new BadInputException("--by goes with --top or --distribution; add one of them.");
        }
        graphs.read(console, graph -> {
            Selection selection = algorithm.selection(
                    vertices.stream()
                            .mapToInt(graph.numbered()::vertex)
                            .sorted()
                            .distinct()
                            .toArray(),
                    top == null ? 0 : top,
                    by);
            Analysis analysis = algorithm.analysis(graph, given(), when.of(graph), selection);
            int counted = distribution ? selection.column() : -1;
            output.write(console, AlgorithmRows.header(algorithm, counted), writer -> {
                AlgorithmRows rows = new AlgorithmRows(console, algorithm, graph, counted, writer);
                engine.run(console, analysis, rows);
                rows.finish();
            });
            if (!analysis.computation().caveat().isEmpty()) {
                console.say(analysis.computation().caveat());
            }
        });
    }

    private Map<String, String> given() {
        Map<String, String> given = new HashMap<>();
        parameters.forEach((parameter, option) -> {
            if (option.getValue() instanceof List<?> values) {
                IntStream.range(0, values.size())
                        .forEach(i -> given.put(Parameter.key(parameter.name(), i), String.valueOf(values.get(i))));
            } else if (!option.originalStringValues().isEmpty() || Boolean.TRUE.equals(option.getValue())) {
                given.put(parameter.name(), String.valueOf(option.<Object>getValue()));
            }
        });
        return given;
    }

    private CommandSpec spec() {
        CommandSpec spec = Main.spec(this);
        spec.usageMessage().description(plain(algorithm.summary())).footer(example(algorithm));
        // The registry has read the jars already.
        spec.addOption(OptionSpec.builder(ProgramJars.FLAG)
                .type(List.class)
                .auxiliaryTypes(String.class)
                .paramLabel("FILE")
                .description("A jar with programs of your own. Repeatable.")
                .build());
        for (Parameter parameter : algorithm.parameters()) {
            if (spec.findOption("--" + parameter.name()) != null || Logging.VERBOSE.equals("--" + parameter.name())) {
                throw new BadInputException(algorithm.name() + " has a parameter " + parameter.name()
                        + ", and that flag is taken; give it another name.");
            }
            OptionSpec.Builder option = OptionSpec.builder("--" + parameter.name())
                    .order(-2)
                    .description(plain(parameter.description()
                            + (parameter.fallback().isEmpty() ? "" : " By default " + parameter.fallback() + ".")));
            if (parameter.isSwitch()) {
                option.type(boolean.class);
            } else {
                option.type(parameter.repeats() ? List.class : String.class)
                        .auxiliaryTypes(String.class)
                        .paramLabel(parameter.placeholder());
            }
            OptionSpec built = option.build();
            parameters.put(parameter, built);
            spec.addOption(built);
        }
        return spec;
    }

    /** Help is a format string, and a program's text is not. */
    private static String plain(String text) {
        return text.replace("%", "%%").replace("${", "$${");
    }

    private static String example(Algorithm algorithm) {
        return "  varve run " + algorithm.name() + " --graph g " + algorithm.example();
    }
}
