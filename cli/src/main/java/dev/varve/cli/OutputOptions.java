package dev.varve.cli;

import dev.varve.formats.write.Format;
import dev.varve.formats.write.RowWriter;
import dev.varve.schemas.TimeScale;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where results go, and in what form. */
final class OutputOptions {
    @Option(
            names = "--format",
            paramLabel = "FORM",
            description = "table, csv or jsonl. By default a table at a terminal, else CSV.")
    private @Nullable Format format;

    @Option(names = "--output", paramLabel = "FILE", description = "Write results here and not to standard output.")
    private @Nullable Path output;

    @Option(names = "--raw", description = "In CSV, leave as it is the text that a spreadsheet would run as a formula.")
    private boolean raw;

    void write(Console console, List<String> columns, Consumer<RowWriter> rows) {
        try (OutputFile file = new OutputFile(output, console)) {
            RowWriter writer = format(console).writer(columns, file.writer(), raw);
            rows.accept(writer);
            writer.flush();
            file.finish();
            if (writer.guardedCells() > 0) {
                console.say("Put ' before " + Console.count(writer.guardedCells(), "cell", "cells")
                        + " that a spreadsheet would run as a formula; --raw and --format jsonl are exact.");
            }
        }
    }

    /** A time as a cell: text on the calendar, a number for a counter. */
    static Object time(TimeScale scale, long time) {
        return scale.isCalendar() ? scale.format(time) : (Object) time;
    }

    private Format format(Console console) {
        if (format != null) {
            return format;
        } else if (output == null) {
            return console.outIsTerminal() ? Format.TABLE : Format.CSV;
        }
        return output.toString().matches("(?i).*\\.(jsonl|ndjson)(\\.gz)?") ? Format.JSONL : Format.CSV;
    }
}
