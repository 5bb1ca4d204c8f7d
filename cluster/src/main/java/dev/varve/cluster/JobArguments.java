package dev.varve.cluster;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.VarveException;
import org.apache.flink.util.function.RunnableWithException;
import picocli.CommandLine;

/** Parses the arguments of a job jar's main class. It throws instead of exiting, since Flink displays the exception. */
public final class JobArguments {
    private JobArguments() {}

    /** Flink shows an exception's own message, so this rewrites Varve's to name flags. */
    public static void run(RunnableWithException main) throws Exception {
        try {
            main.run();
        } catch (VarveException e) {
            throw JobException.spelled(e, Spelling.COMMAND_LINE);
        }
    }

    /** @throws BadInputException if the arguments are invalid; the message includes the usage */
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
