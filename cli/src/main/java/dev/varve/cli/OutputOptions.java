package dev.varve.cli;

import dev.varve.formats.write.Format;
import dev.varve.formats.write.RowWriter;
import dev.varve.schemas.BadInputException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where results go, and in what form. */
final class OutputOptions {
    enum Form {
        TABLE,
        CSV,
        JSONL,
        GRAPHML,
        GEXF
    }

    @Option(
            names = "--format",
            paramLabel = "FORM",
            description =
                    "table, csv or jsonl; for export also graphml or gexf. By default a table at a terminal, else CSV.")
    private @Nullable Form format;

    @Option(names = "--output", paramLabel = "FILE", description = "Write results here and not to standard output.")
    private @Nullable Path output;

    @Option(names = "--raw", description = "In CSV, leave as it is the text that a spreadsheet would run as a formula.")
    private boolean raw;

    void write(Console console, List<String> columns, Consumer<RowWriter> rows) {
        try (OutputFile file = open(console)) {
            RowWriter writer = format(console).writer(columns, file.writer(), raw);
            rows.accept(writer);
            writer.flush();
            file.finish();
            tellOfGuarded(console, writer.guardedCells());
        }
    }

    static void tellOfGuarded(Console console, long cells) {
        if (cells > 0) {
            console.say("Put ' before " + Console.count(cells, "cell", "cells")
                    + " that a spreadsheet would run as a formula; --raw and --format jsonl are exact.");
        }
    }

    OutputFile open(Console console) {
        return new OutputFile(output, console);
    }

    boolean isRaw() {
        return raw;
    }

    boolean isToFile() {
        return output != null && !output.toString().equals("-");
    }

    void writeText(Console console, Consumer<Writer> text) {
        try (OutputFile file = open(console)) {
            text.accept(file.writer());
            file.finish();
        }
    }

    /** By the flag, or else by the output file's extension. */
    Optional<Form> chosenForm() {
        String name = String.valueOf(output)
                .toUpperCase(Locale.ROOT)
                .replaceFirst("\\.GZ$", "")
                .replaceFirst("\\.NDJSON$", ".JSONL");
        return Optional.ofNullable(format)
                .or(() -> Arrays.stream(Form.values())
                        .filter(form -> name.endsWith("." + form.name()))
                        .findFirst());
    }

    Format format(Console console) {
        return switch (chosenForm().orElse(output == null && console.outIsTerminal() ? Form.TABLE : Form.CSV)) {
            case TABLE -> Format.TABLE;
            case CSV -> Format.CSV;
            case JSONL -> Format.JSONL;
            case GRAPHML, GEXF ->
                throw new BadInputException("only export writes GraphML and GEXF; use --format table, csv or jsonl.");
        };
    }
}
