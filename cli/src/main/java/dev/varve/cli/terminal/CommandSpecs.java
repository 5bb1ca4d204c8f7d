package dev.varve.cli.terminal;

import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Describes commands to the parser, all with the same style of help. */
public final class CommandSpecs {
    private CommandSpecs() {}

    public static CommandSpec of(Object command) {
        return withHelp(CommandSpec.forAnnotatedObject(command));
    }

    /** A command that does nothing but hold others. */
    public static CommandSpec group(String description, String placeholder) {
        CommandSpec spec = withHelp(CommandSpec.create());
        spec.usageMessage()
                .description(description)
                .synopsisSubcommandLabel(placeholder)
                .commandListHeading("%n");
        return spec;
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
