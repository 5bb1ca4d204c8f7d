package dev.varve.cli.terminal;

import static java.util.Objects.requireNonNull;

import dev.varve.algorithms.InsufficientMemoryException;
import dev.varve.algorithms.plugin.ProgramException;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.VarveException;
import dev.varve.state.StoreException;
import java.io.UncheckedIOException;
import java.util.List;
import picocli.CommandLine;

/** Says in a sentence what went wrong, and gives the exit code for it. */
public record ErrorReporter(Console console, boolean verbose) {
    public static final int BAD_INPUT = 2;
    private static final int FAILURE = 1;

    public int usage(CommandLine.ParameterException wrong) {
        CommandLine command = wrong.getCommandLine();
        String problem =
                String.valueOf(wrong.getMessage()).replaceAll("\\p{Cntrl}", " ").replaceFirst("\\.$", "");
        List<String> choices = List.copyOf(command.getSubcommands().keySet());
        String advice = "see " + command.getCommandSpec().qualifiedName() + " --help";
        if (wrong instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String word = unmatched.getUnmatched().get(0);
            problem = BadInputException.quote(word) + " is not known here";
            if (word.startsWith("-") && unmatched.getSuggestions().size() == 1) {
                advice = "did you mean " + unmatched.getSuggestions().get(0) + "? If not, " + advice;
            }
        }
        console.say("varve: " + problem + "; "
                + (choices.isEmpty() ? "" : "use one of " + String.join(", ", choices) + ", or ") + advice + ".");
        return BAD_INPUT;
    }

    public int report(Throwable failure) {
        if (failure instanceof UncheckedIOException
                && String.valueOf(failure.getMessage()).contains("Broken pipe")) {
            // The reader, such as head, has closed the pipe on purpose.
            return 0;
        }
        console.say("varve: " + message(failure));
        if (verbose) {
            failure.printStackTrace(console.err());
        }
        return failure instanceof BadInputException ? BAD_INPUT : FAILURE;
    }

    private static String message(Throwable failure) {
        if (failure instanceof VarveException own) {
            String advice = own instanceof ProgramException
                    ? " Run again with --verbose for the whole trace."
                    : own instanceof InsufficientMemoryException
                            ? " Or spread the graph over a cluster with --cluster."
                            : "";
            return own.message().spell(Spelling.COMMAND_LINE) + advice;
        } else if (failure instanceof UncheckedIOException unwritten) {
            return String.valueOf(StoreException.failed("write the results", requireNonNull(unwritten.getCause()))
                    .getMessage());
        }
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof OutOfMemoryError) {
                return "this needs more than the "
                        + Console.size(Runtime.getRuntime().maxMemory())
                        + " of heap at hand; allow more, as in VARVE_OPTS=-Xmx16g, or narrow it with --window or --label.";
            }
        }
        return "something unexpected went wrong: " + failure + "; run again with --verbose for the details.";
    }
}
