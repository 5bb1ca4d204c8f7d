package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.cli.generate.GenerateCommand;
import dev.varve.cli.input.ImportCommand;
import dev.varve.cli.maintenance.CloneCommand;
import dev.varve.cli.maintenance.CompactCommand;
import dev.varve.cli.maintenance.VerifyCommand;
import dev.varve.cli.query.ContinuousCommand;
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
import dev.varve.queries.catalog.QueryCatalog;
import dev.varve.queries.catalog.SummaryQueries;
import dev.varve.queryjob.ProgramJars;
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

    private Main() {}

    public static void main(String[] args) {
        Logging.configure(List.of(args).contains(Logging.VERBOSE));
        if (List.of(args).equals(List.of("--warm-up"))) {
            // The launcher has the JVM record the classes that this loads.
            ClassArchiveTraining.run();
            System.exit(0);
        }
        System.exit(run(Console.system(), args));
    }

    /** Runs a command, and returns its exit code. */
    public static int run(Console console, String... args) {
        ErrorReporter failures = new ErrorReporter(console, List.of(args).contains(Logging.VERBOSE));
        try {
            if (System.getenv("FLINK_PLUGINS_DIR") != null && Stream.of(args).anyMatch(arg -> arg.contains("://"))) {
                FlinkSetup.loadFileSystems();
            }
            CommandLine line = parser(console, args)
                    .setParameterExceptionHandler((wrong, given) -> failures.usage(wrong))
                    .setExecutionExceptionHandler((failure, command, parsed) -> failures.report(failure));
            if (args.length == 0) {
                line.usage(line.getErr());
                return ErrorReporter.BAD_INPUT;
            }
            // A statement may start with a comment, which the parser would take for a flag.
            return line.execute(Stream.of(args)
                    .map(arg -> args[0].equals("sql") && arg.matches("(?s)--(?![a-z-]+=).*\n.*") ? " " + arg : arg)
                    .toArray(String[]::new));
        } catch (VarveException | OutOfMemoryError e) {
            return failures.report(e);
        }
    }

    /** The parser for some arguments; without any, for all commands. */
    public static CommandLine parser(Console console, String... args) {
        Map<String, Supplier<CommandSpec>> commands = new LinkedHashMap<>();
        commands.put("demo", () -> CommandSpecs.of(new DemoCommand(console)));
        commands.put("import", () -> CommandSpecs.of(new ImportCommand(console)));
        commands.put("info", () -> QueryCommand.plain(console, SummaryQueries.INFO));
        commands.put("stats", () -> QueryCommand.plain(console, SummaryQueries.STATS));
        commands.put("export", () -> new ExportCommand(console).spec);
        commands.put(
                "run",
                () -> QueryCommand.algorithms(
                        console, new QueryCatalog(ProgramJars.in(args)), args.length > 1 ? args[1] : ""));
        commands.put("sql", () -> new SqlCommand(console).spec);
        commands.put("query", () -> QueryCommand.queries(console, args.length > 1 ? args[1] : ""));
        commands.put("compact", () -> CommandSpecs.of(new CompactCommand(console)));
        commands.put("verify", () -> CommandSpecs.of(new VerifyCommand(console)));
        commands.put("clone", () -> CommandSpecs.of(new CloneCommand(console)));
        commands.put("broker", () -> CommandSpecs.of(new BrokerCommand(console)));
        commands.put("produce", () -> CommandSpecs.of(new ProduceCommand(console)));
        commands.put("ingest", () -> CommandSpecs.of(new IngestCommand(console)));
        commands.put("snapshots", () -> QueryCommand.plain(console, SummaryQueries.SNAPSHOTS));
        commands.put("continuous", () -> ContinuousCommand.withActions(console, args));
        commands.put("serve", () -> CommandSpecs.of(new ServeCommand(console)));
        commands.put("generate", () -> GenerateCommand.withKinds(console));
        commands.put("completion", () -> CommandSpecs.of(new CompletionCommand(console)));

        CommandLine line = new CommandLine(new Main());
        named(commands, args.length > 0 ? args[0] : "")
                .forEach((name, command) -> line.addSubcommand(name, command.get()));
        line.getCommandSpec()
                .addOption(CommandLine.Model.OptionSpec.builder(Logging.VERBOSE)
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

    /** Only the command with this name if there is one, since describing a command to the parser takes time. */
    private static <T> Map<String, T> named(Map<String, T> commands, String name) {
        T command = commands.get(name);
        return command == null ? commands : Map.of(name, command);
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "varve " + Objects.toString(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
