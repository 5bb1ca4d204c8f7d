package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.cli.generate.GenerateCommand;
import dev.varve.cli.input.ImportCommand;
import dev.varve.cli.maintenance.CloneCommand;
import dev.varve.cli.maintenance.CompactCommand;
import dev.varve.cli.maintenance.EraseCommand;
import dev.varve.cli.maintenance.RevertCommand;
import dev.varve.cli.maintenance.VerifyCommand;
import dev.varve.cli.query.ContinuousCommand;
import dev.varve.cli.query.CypherCommand;
import dev.varve.cli.query.ExportCommand;
import dev.varve.cli.query.QueryCommand;
import dev.varve.cli.query.SqlCommand;
import dev.varve.cli.serve.DemoCommand;
import dev.varve.cli.serve.ServeCommand;
import dev.varve.cli.stream.BrokerCommand;
import dev.varve.cli.stream.IngestCommand;
import dev.varve.cli.stream.ProduceCommand;
import dev.varve.cli.terminal.CommandSpecs;
import dev.varve.cli.terminal.Console;
import dev.varve.cli.terminal.ErrorReporter;
import dev.varve.cluster.FlinkSetup;
import dev.varve.queries.catalog.SummaryQueries;
import dev.varve.schemas.VarveException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** Finds the command that the arguments name, runs it, and turns any failure into a sentence and an exit code. */
@Command(
        name = "varve",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        description = "Keeps the whole history of a graph, and analyses many moments of it at once.",
        synopsisSubcommandLabel = "COMMAND",
        commandListHeading = "%nCommands:%n",
        footer = {
            "",
            "Examples:",
            "  varve demo",
            "  varve import messages.csv --graph msgs",
            "  varve run pagerank --graph msgs --every 7d --top 5",
            "  varve run --help"
        })
public final class Main {
    private static final int HELP_WIDTH = 100;
    private static final String VERBOSE = "--verbose";

    private Main() {}

    public static void main(String[] args) {
        // Hides Flink's and Kafka's logs unless they are asked for. It must run before any logger is made.
        System.setProperty(
                "org.slf4j.simpleLogger.defaultLogLevel", List.of(args).contains(VERBOSE) ? "info" : "off");
        // The parser would search every jar for Groovy, and load converters that no flag has.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        if (args.length == 2 && args[0].equals("--warm-up")) {
            // The launcher has the JVM record the classes that this loads.
            ClassArchiveTraining.train(args[1]);
            System.exit(0);
        }
        if (Boolean.getBoolean("varve.collectPeriodically")) {
            PeriodicCollection.start();
        }
        int exitCode;
        try (Preloading preloading = new Preloading()) {
            exitCode = run(Console.system(), args);
        }
        System.exit(exitCode);
    }

    /** Runs a command, and returns its exit code. */
    public static int run(Console console, String... args) {
        ErrorReporter errors = new ErrorReporter(console, List.of(args).contains(VERBOSE));
        try {
            if (System.getenv("FLINK_PLUGINS_DIR") != null && Stream.of(args).anyMatch(arg -> arg.contains("://"))) {
                FlinkSetup.loadFileSystems();
            }
            CommandLine line = parser(console, args)
                    .setParameterExceptionHandler((wrong, words) -> errors.usage(wrong))
                    .setExecutionExceptionHandler((failure, command, parsed) -> errors.report(failure));
            if (args.length == 0) {
                line.usage(line.getErr());
                return ErrorReporter.BAD_INPUT;
            }
            // A statement may start with a comment, which the parser would take for a flag.
            return line.execute(Stream.of(args)
                    .map(arg -> args[0].equals("sql") && arg.matches("(?s)--(?![a-z-]+=).*\n.*") ? " " + arg : arg)
                    .toArray(String[]::new));
        } catch (VarveException | OutOfMemoryError e) {
            return errors.report(e);
        }
    }

    /** The parser for some arguments; without any, for all commands. */
    public static CommandLine parser(Console console, String... args) {
        Map<String, Supplier<CommandSpec>> commands = new LinkedHashMap<>();
        commands.put("demo", () -> CommandSpecs.of(console, new DemoCommand()));
        commands.put("import", () -> CommandSpecs.of(console, new ImportCommand()));
        commands.put("info", () -> QueryCommand.plain(console, SummaryQueries.INFO));
        commands.put("schema", () -> QueryCommand.plain(console, SummaryQueries.SCHEMA));
        commands.put("stats", () -> QueryCommand.plain(console, SummaryQueries.STATS));
        commands.put("export", () -> new ExportCommand(console).spec);
        commands.put("run", () -> QueryCommand.algorithms(console, args));
        commands.put("sql", () -> new SqlCommand(console).spec);
        commands.put("cypher", () -> new CypherCommand(console).spec);
        commands.put("query", () -> QueryCommand.queries(console, args));
        commands.put("compact", () -> CommandSpecs.of(console, new CompactCommand()));
        commands.put("revert", () -> CommandSpecs.of(console, new RevertCommand()));
        commands.put("erase", () -> new EraseCommand(console).spec);
        commands.put("verify", () -> CommandSpecs.of(console, new VerifyCommand()));
        commands.put("clone", () -> CommandSpecs.of(console, new CloneCommand()));
        commands.put("broker", () -> CommandSpecs.of(console, new BrokerCommand()));
        commands.put("produce", () -> CommandSpecs.of(console, new ProduceCommand()));
        commands.put("ingest", () -> CommandSpecs.of(console, new IngestCommand()));
        commands.put("snapshots", () -> QueryCommand.plain(console, SummaryQueries.SNAPSHOTS));
        commands.put("continuous", () -> ContinuousCommand.withActions(console, args));
        commands.put("serve", () -> CommandSpecs.of(console, new ServeCommand()));
        commands.put("generate", () -> GenerateCommand.withKinds(console));
        commands.put("completion", () -> CommandSpecs.of(console, new CompletionCommand()));

        CommandLine line = new CommandLine(new Main());
        for (var command : CommandSpecs.chosen(commands.entrySet(), Map.Entry::getKey, args, 0)) {
            line.addSubcommand(command.getKey(), command.getValue().get());
        }
        line.getCommandSpec()
                .addOption(CommandLine.Model.OptionSpec.builder(VERBOSE)
                        .description("Show logs and stack traces.")
                        .scopeType(CommandLine.ScopeType.INHERIT)
                        .build());

        return line.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(HELP_WIDTH)
                .setUsageHelpLongOptionsMaxWidth(24)
                .setOut(new PrintWriter(console.out(), true, UTF_8))
                .setErr(new PrintWriter(console.err(), true, UTF_8));
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"varve " + Objects.toString(version, "(unpackaged)")};
        }
    }
}
