package dev.varve.cli.output;

import dev.varve.cli.terminal.Console;
import dev.varve.formats.write.Format;
import dev.varve.formats.write.RowWriter;
import dev.varve.schemas.BadInputException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where results go, and in what form. */
public final class OutputOptions {
    /** The formats of rows, and those of a whole graph. */
    public enum Form {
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

    public void write(Console console, List<String> columns, Consumer<RowWriter> rows) {
        try (OutputFile file = open(console)) {
            RowWriter writer = format(console).writer(columns, file.writer(), raw);
            rows.accept(writer);
            writer.flush();
            file.finish();
            tellOfGuarded(console, writer.guardedCells());
        }
    }

    public static void tellOfGuarded(Console console, long cells) {
        if (cells > 0) {
            console.say("Put ' before " + Console.count(cells, "cell", "cells")
                    + " that a spreadsheet would run as a formula; --raw and --format jsonl are exact.");
        }
    }

    public OutputFile open(Console console) {
        return new OutputFile(output, console);
    }

    public boolean isRaw() {
        return raw;
    }

    public boolean isToFile() {
        return output != null && !output.toString().equals("-");
    }

    public void writeText(Console console, Consumer<Writer> text) {
        try (OutputFile file = open(console)) {
            text.accept(file.writer());
            file.finish();
        }
    }

    /** By the flag, or else by the output file's extension. */
    public Optional<Form> chosenForm() {
        String extension = Format.extension(String.valueOf(output));
        return Optional.ofNullable(format)
                .or(() -> Arrays.stream(Form.values())
                        .filter(form -> form.name().equalsIgnoreCase(extension))
                        .findFirst());
    }

    public Format format(Console console) {
        return switch (chosenForm().orElse(output == null && console.outIsTerminal() ? Form.TABLE : Form.CSV)) {
            case TABLE -> Format.TABLE;
            case CSV -> Format.CSV;
            case JSONL -> Format.JSONL;
            case GRAPHML, GEXF ->
                throw new BadInputException("only export writes GraphML and GEXF; use --format table, csv or jsonl.");
        };
    }
}
