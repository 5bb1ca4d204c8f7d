package dev.varve.cli.query;

import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.cli.input.GraphOptions;
import dev.varve.cli.output.OutputOptions;
import dev.varve.cli.terminal.CommandSpecs;
import dev.varve.cli.terminal.Console;
import dev.varve.cluster.ParameterFlags;
import dev.varve.queries.catalog.AlgorithmQuery;
import dev.varve.queries.catalog.QueryCatalog;
import dev.varve.queries.catalog.QueryDefinition;
import dev.varve.queryjob.ProgramJars;
import dev.varve.schemas.parameter.Arguments;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;

/** The command for a {@link QueryDefinition}. */
public final class QueryCommand implements Runnable {
    private static final int EXAMPLES_OF_RUN = 4;

    private final Console console;
    private final QueryDefinition question;
    private final EngineOptions engine = new EngineOptions();
    private final ReadStatistics reading = new ReadStatistics();
    private final CommandSpec spec;
    private @Nullable AlgorithmDefinition algorithm;
    private final ParameterFlags flags;

    @Mixin
    private GraphOptions graphs;

    @Mixin
    private OutputOptions output;

    /** @param prefix the words between {@code varve} and the question's name, each with its space */
    private QueryCommand(Console console, String prefix, QueryDefinition question) {
        this.console = console;
        this.question = question;
        spec = CommandSpecs.of(this);
        spec.usageMessage()
                .description(ParameterFlags.plain(question.summary()))
                .footer(examples(prefix, question).toArray(String[]::new));
        flags = new ParameterFlags(question.parameters(), spec);
    }

    public static CommandSpec plain(Console console, QueryDefinition question) {
        return new QueryCommand(console, "", question).spec;
    }

    /** @param chosen the word after {@code query} */
    public static CommandSpec queries(Console console, String chosen) {
        CommandSpec query =
                CommandSpecs.group("Ask about some vertices or some time, reading only what that needs.", "KIND");
        query.usageMessage()
                .footer(
                        "  varve query neighbors --graph g --vertex alice --hops 2 --at 2024-03-01",
                        "  varve query path --help");
        for (QueryDefinition kind : named(QueryCatalog.queries(), chosen)) {
            QueryCommand command = new QueryCommand(console, "query ", kind);
            query.addSubcommand(
                    kind.name(), command.spec.addMixin("reading", CommandSpec.forAnnotatedObject(command.reading)));
        }
        return query;
    }

    /** @param chosen the word after {@code run} */
    public static CommandSpec algorithms(Console console, QueryCatalog registry, String chosen) {
        List<QueryDefinition> all = registry.algorithms();
        CommandSpec run = CommandSpecs.group("Run an algorithm over many snapshots at once.", "ALGORITHM");
        run.usageMessage()
                .footer(Stream.concat(
                                all.stream().limit(EXAMPLES_OF_RUN).flatMap(algorithm -> examples("run ", algorithm)),
                                Stream.of(
                                        "  varve run my-program --jar my.jar --graph g", "  varve run pagerank --help"))
                        .toArray(String[]::new));
        run.addOption(ProgramJars.option());
        for (QueryDefinition algorithm : named(all, chosen)) {
            QueryCommand command = new QueryCommand(console, "run ", algorithm);
            command.algorithm = registry.named(algorithm.name());
            command.spec.addMixin("engine", CommandSpec.forAnnotatedObject(command.engine));
            run.addSubcommand(algorithm.name(), command.spec.addOption(ProgramJars.option()));
        }
        return run;
    }

    /** Only the one with this name if there is one, since describing a command to the parser takes time. */
    static List<QueryDefinition> named(List<QueryDefinition> questions, String name) {
        return questions.stream()
                .filter(question -> question.name().equals(name))
                .findFirst()
                .map(List::of)
                .orElse(questions);
    }

    @Override
    public void run() {
        Arguments given = flags.arguments(question.name());
        List<String> columns = question.header(given);
        graphs.read(console, graph -> {
            if (algorithm != null && engine.isOnCluster()) {
                graphs.requireStore();
                engine.runOnCluster(console, new AlgorithmQuery(algorithm, given), graph, output);
                return;
            }
            output.write(
                    console,
                    columns,
                    rows -> question.write(
                            graph, given, rows, (analysis, sink) -> engine.run(console, analysis, sink), notice -> {
                                rows.flush();
                                console.say(notice);
                            }));
            reading.tell(console, graph);
        });
    }

    private static Stream<String> examples(String prefix, QueryDefinition question) {
        return question.examples().stream()
                .map(example -> "  varve " + prefix + question.name() + " --graph g"
                        + example.replaceAll("(?:^| )([a-z-]+)(?:=(\\S+))?", " --$1 $2")
                                .replaceAll(" +( |$)", "$1"));
    }
}
