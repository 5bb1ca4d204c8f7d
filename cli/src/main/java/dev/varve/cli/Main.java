package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.cluster.FlinkSetup;
import dev.varve.queryjob.ProgramJars;
import dev.varve.queryjob.Registry;
import dev.varve.queryjob.question.Questions;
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
            Rehearsal.run();
            System.exit(0);
        }
        System.exit(run(Console.system(), args));
    }

    /** Runs a command, and returns its exit code. */
    public static int run(Console console, String... args) {
        Failures failures = new Failures(console, List.of(args).contains(Logging.VERBOSE));
        try {
            if (System.getenv("FLINK_PLUGINS_DIR") != null && Stream.of(args).anyMatch(arg -> arg.contains("://"))) {
                FlinkSetup.loadFileSystems();
            }
            CommandLine line = parser(console, args)
                    .setParameterExceptionHandler((wrong, given) -> failures.usage(wrong))
                    .setExecutionExceptionHandler((failure, command, parsed) -> failures.report(failure));
            if (args.length == 0) {
                line.usage(line.getErr());
                return Failures.BAD_INPUT;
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
        commands.put("demo", () -> spec(new DemoCommand(console)));
        commands.put("import", () -> spec(new ImportCommand(console)));
        commands.put("info", () -> QuestionCommand.plain(console, Questions.INFO));
        commands.put("stats", () -> QuestionCommand.plain(console, Questions.STATS));
        commands.put("export", () -> new ExportCommand(console).spec);
        commands.put(
                "run",
                () -> QuestionCommand.algorithms(
                        console, new Registry(ProgramJars.in(args)), args.length > 1 ? args[1] : ""));
        commands.put("sql", () -> new SqlCommand(console).spec);
        commands.put("query", () -> QuestionCommand.queries(console, args.length > 1 ? args[1] : ""));
        commands.put("compact", () -> spec(new CompactCommand(console)));
        commands.put("verify", () -> spec(new VerifyCommand(console)));
        commands.put("clone", () -> spec(new CloneCommand(console)));
        commands.put("broker", () -> spec(new BrokerCommand(console)));
        commands.put("produce", () -> spec(new ProduceCommand(console)));
        commands.put("ingest", () -> spec(new IngestCommand(console)));
        commands.put("snapshots", () -> QuestionCommand.plain(console, Questions.SNAPSHOTS));
        commands.put("continuous", () -> ContinuousCommand.withActions(console, args));
        commands.put("serve", () -> spec(new ServeCommand(console)));
        commands.put("generate", () -> GenerateCommand.withKinds(console));
        commands.put("completion", () -> spec(new CompletionCommand(console)));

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

    static CommandSpec spec(Object command) {
        return withHelp(CommandSpec.forAnnotatedObject(command));
    }

    /** A command that does nothing but hold others. */
    static CommandSpec group(String description, String placeholder) {
        CommandSpec spec = withHelp(CommandSpec.create());
        spec.usageMessage()
                .description(description)
                .synopsisSubcommandLabel(placeholder)
                .commandListHeading("%n");
        return spec;
    }

    private static CommandSpec withHelp(CommandSpec spec) {
        spec.addOption(CommandLine.Model.OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
        spec.usageMessage().sortOptions(false).abbreviateSynopsis(true).footerHeading("%nExamples:%n");
        return spec;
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
