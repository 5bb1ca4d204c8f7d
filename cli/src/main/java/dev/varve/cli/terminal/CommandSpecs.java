package dev.varve.cli.terminal;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Describes commands to the parser, all with the same style of help. */
public final class CommandSpecs {
    private CommandSpecs() {}

    public static CommandSpec of(Console console, Subcommand command) {
        Callable<Integer> call = () -> {
            command.run(console);
            return command.exitCode();
        };
        return withHelp(
                CommandSpec.wrapWithoutInspection(call).addMixin("own", CommandSpec.forAnnotatedObject(command)));
    }

    /** A command that only groups subcommands. */
    public static CommandSpec group(String description, String placeholder, String... examples) {
        CommandSpec spec = withHelp(CommandSpec.create());
        spec.usageMessage()
                .description(description)
                .synopsisSubcommandLabel(placeholder)
                .commandListHeading("%n")
                .footer(examples);
        return spec;
    }

    /** Only the command that {@code args[index]} names, or else all. Building a spec for each would slow the start. */
    public static <T> Collection<T> chosen(
            Collection<T> commands, Function<T, String> nameOf, String[] args, int index) {
        for (T command : commands) {
            if (index < args.length && nameOf.apply(command).equals(args[index])) {
                return List.of(command);
            }
        }
        return commands;
    }

    private static CommandSpec withHelp(CommandSpec spec) {
        spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
        spec.usageMessage().sortOptions(false).abbreviateSynopsis(true).footerHeading("%nExamples:%n");
        return spec;
    }
}
