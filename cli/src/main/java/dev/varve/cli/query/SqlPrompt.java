package dev.varve.cli.query;

import dev.varve.cli.terminal.Console;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.VarveException;
import dev.varve.sql.SqlText;
import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** Reads statements at a terminal, with editing and history. After an error it prompts again. */
final class SqlPrompt {
    private SqlPrompt() {}

    static void run(Console console, Consumer<String> execute) {
        console.say("End a statement with a semicolon. SHOW TABLES; lists the tables, and Ctrl-D leaves.");
        try (Terminal terminal = TerminalBuilder.builder().dumb(true).build()) {
            LineReader reader = LineReaderBuilder.builder()
                    .terminal(terminal)
                    .parser(new UntilSemicolon())
                    .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                    .variable(LineReader.SECONDARY_PROMPT_PATTERN, "     > ")
                    .build();
            Thread running = Thread.currentThread();
            terminal.handle(Terminal.Signal.INT, signal -> running.interrupt());
            for (String text = read(reader); !isExit(text); text = read(reader)) {
                try {
                    SqlText.split(text).all().forEach(execute);
                } catch (CancellationException stopped) {
                    console.say("Stopped.");
                } catch (VarveException e) {
                    console.say(e.message());
                }
            }
        } catch (IOException e) {
            throw new BadInputException("the terminal cannot be used; give the statement as an argument.", e);
        }
    }

    private static String read(LineReader reader) {
        try {
            return reader.readLine("varve> ");
        } catch (UserInterruptException abandoned) {
            return "";
        } catch (EndOfFileException end) {
            return "exit";
        }
    }

    private static boolean isExit(String text) {
        return text.matches("(?i)\\s*(exit|quit)\\s*;?\\s*");
    }

    private static final class UntilSemicolon implements Parser {
        private final DefaultParser words =
                new DefaultParser().escapeChars(null).quoteChars(new char[0]);

        @Override
        public ParsedLine parse(String line, int cursor, ParseContext context) {
            if (context == ParseContext.ACCEPT_LINE
                    && !isExit(line)
                    && !SqlText.split(line).rest().isEmpty()) {
                throw new EOFError(-1, -1, "the statement has no semicolon yet");
            }
            return words.parse(line, cursor, context);
        }

        @Override
        public boolean isEscapeChar(char character) {
            return false;
        }
    }
}
