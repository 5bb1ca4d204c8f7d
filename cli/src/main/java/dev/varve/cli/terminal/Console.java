package dev.varve.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.schemas.Message;
import dev.varve.schemas.Spelling;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Locale;

/**
 * A command's standard streams.
 *
 * @param inIsTerminal whether a person types the input
 * @param outIsTerminal whether a person reads the results as they come
 * @param errIsTerminal whether a progress line can be redrawn in place
 */
public record Console(
        InputStream in,
        OutputStream out,
        PrintStream err,
        boolean inIsTerminal,
        boolean outIsTerminal,
        boolean errIsTerminal) {
    /** Java cannot tell which streams are terminals, so the launcher says. */
    public static Console system() {
        String terminals = System.getProperty("varve.terminals", "");
        OutputStream out = new FileOutputStream(FileDescriptor.out);
        PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
        return new Console(
                System.in, out, err, terminals.contains("0"), terminals.contains("1"), terminals.contains("2"));
    }

    /** This console with its messages discarded. */
    public Console silent() {
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
        return new Console(in, out, nowhere, inIsTerminal, outIsTerminal, false);
    }

    /** Writes a message to standard error. */
    public void say(String line) {
        err.println(errIsTerminal ? ProgressLine.ERASE + line : line);
    }

    public void say(Message line) {
        say(line.spell(Spelling.COMMAND_LINE));
    }

    /** A count with its noun, such as {@code 1,024 activities}. */
    public static String count(long number, String one, String many) {
        return String.format(Locale.ROOT, "%,d %s", number, number == 1 ? one : many);
    }

    public static String size(long bytes) {
        int unit = Math.min(4, (Long.toString(bytes).length() - 1) / 3);
        return unit == 0
                ? bytes + " B"
                : String.format(Locale.ROOT, "%.1f %cB", (double) bytes / Math.pow(1000, unit), " kMGT".charAt(unit));
    }
}
