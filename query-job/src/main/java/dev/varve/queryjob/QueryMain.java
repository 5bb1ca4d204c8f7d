package dev.varve.queryjob;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.cluster.JobArguments;
import dev.varve.cluster.ParameterFlags;
import dev.varve.formats.write.Format;
import dev.varve.queries.catalog.AlgorithmQuery;
import dev.varve.queries.catalog.QueryCatalog;
import dev.varve.state.internal.store.Store;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The job jar's main class, with the arguments of {@code varve run}. */
@Command(name = "varve-query.jar ALGORITHM")
@SuppressWarnings("deprecation") // The DataSet API is the only one with delta iterations.
public final class QueryMain {
    private final AlgorithmDefinition algorithm;
    private final ParameterFlags flags;
    private final CommandSpec spec;

    @Option(names = "--graph", required = true, paramLabel = "DIR", description = "The store.")
    private String graph;

    @Option(names = "--commit", paramLabel = "N", description = "Read this commit and not the newest.")
    private @Nullable Long commit;

    @Option(
            names = "--output",
            required = true,
            paramLabel = "FILE",
            description = "Where the results go, on a file system that all TaskManagers share.")
    private String output;

    @Option(
            names = "--format",
            paramLabel = "FORM",
            description = "csv, jsonl or table. By default as the output's name says, else CSV.")
    private @Nullable Format format;

    @Option(names = "--raw", description = "In CSV, leave as it is the text that a spreadsheet would run as a formula.")
    private boolean raw;

    @Option(names = "--engine", hidden = true)
    @SuppressWarnings("UnusedVariable") // So that a command's flags serve here as they are.
    private @Nullable String engine;

    @Mixin
    private EngineFlags tuning;

    private QueryMain(AlgorithmDefinition algorithm) {
        this.algorithm = algorithm;
        spec = CommandSpec.forAnnotatedObject(this).addOption(ProgramJars.option());
        flags = new ParameterFlags(AlgorithmQuery.of(algorithm).parameters(), spec);
    }

    /** @param args the algorithm's name, perhaps after {@code run}, and then its flags */
    public static QueryMain parse(String... args) {
        int name = args.length > 1 && args[0].equals("run") ? 1 : 0;
        QueryMain main =
                new QueryMain(new QueryCatalog(ProgramJars.in(args)).named(args.length == 0 ? "" : args[name]));
        JobArguments.parse(new CommandLine(main.spec), Arrays.copyOfRange(args, name + 1, args.length));
        return main;
    }

    public static void main(String[] args) throws Exception {
        JobArguments.run(() -> parse(args).execute(ExecutionEnvironment.getExecutionEnvironment()));
    }

    private void execute(ExecutionEnvironment flink) throws Exception {
        AlgorithmQuery question = new AlgorithmQuery(algorithm, flags.arguments(algorithm.name()));
        AlgorithmRequest analysis = question.request(Store.named(graph).opened(commit));
        Format form = format != null ? format : Format.ofFile(output).orElse(Format.CSV);
        Configuration settings = flink.getConfiguration();
        settings.set(
                PipelineOptions.JARS,
                Stream.concat(
                                settings.getOptional(PipelineOptions.JARS).orElse(List.of()).stream(),
                                analysis.computation().jars().stream().map(URI::toString))
                        .toList());
        flink.execute(QueryJob.build(
                flink,
                analysis,
                tuning.chosen(flink.getParallelism()),
                new RowFile(output, form, raw, question.schema())));
    }
}
