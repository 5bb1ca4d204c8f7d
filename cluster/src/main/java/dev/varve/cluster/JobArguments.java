package dev.varve.cluster;

import dev.varve.schemas.BadInputException;
import picocli.CommandLine;

/** Parses the arguments of a job jar's main class. Flink shows what that throws, so nothing here exits. */
public final class JobArguments {
    private JobArguments() {}

    /** @throws BadInputException with the flags that there are */
    public static void parse(CommandLine command, String... args) {
        try {
            command.setExpandAtFiles(false)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .parseArgs(args);
        } catch (CommandLine.ParameterException e) {
            throw new BadInputException(e.getMessage() + "\n" + command.getUsageMessage(CommandLine.Help.Ansi.OFF));
        }
    }
}
