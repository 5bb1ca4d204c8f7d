package dev.varve.cli;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.read.ReadOptions;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read files of activities. */
final class InputOptions {
    
@Option(
            names = "--vertices",
            paramLabel = "FILE",
            description = "Also add these vertices, one id a line, at the earliest time.")
    @Nullable
    Path vertices;

    @Option(
            names = "--columns",
            paramLabel = "ROLE",
            split = ",",
            description =
                    "Roles by position: src, dst, time, weight, label, op, seq, until, a property's name, or - to skip.")
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--map",
            paramLabel = "ROLE=HEADER",
            description = "The header or JSON key that has a role. Repeatable.")
    private Map<String, String> map = new LinkedHashMap<>();

    @Option(
            names = "--header",
            negatable = true,
            description = "Whether the first row is a header, where that cannot be told.")
    private @Nullable Boolean header;

    @Option(
            names = "--delimiter",
            paramLabel = "CHAR",
            description = "What sets cells apart: a character, tab or space.")
    private @Nullable String delimiter;

    @Option(
            names = "--charset",
            paramLabel = "NAME",
            description = "The files' encoding if it is not UTF-8 and has no byte-order mark.")
    private @Nullable String encoding;

    @Option(
            names = "--time-unit",
            paramLabel = "UNIT",
            description = "s, ms, us, ns or ticks (mere counters). By default told from the size.")
    private @Nullable String unit;

    @Option(
            names = "--time-format",
            paramLabel = "PATTERN",
            description = "The spelling of times, such as 'dd/MM/yyyy HH:mm'.")
    private @Nullable String format;

    @Option(
            names = "--timezone",
            paramLabel = "ZONE",
            description = "The zone of times that name none, such as Europe/Paris. By default UTC.")
    private @Nullable String zone;

    @Option(names = "--skip-bad-rows", description = "Count the rows that cannot be read, and go on.")
    boolean skipBadRows;

    ReadOptions readOptions() {
        return new ReadOptions(
                columns,
                map,
                header,
                delimiter(),
                charset(),
                new ReadOptions.Times(unit == null ? null : TimeScale.ofUnit(unit), format, zone()));
    }

    private @Nullable Character delimiter() {
        if (delimiter == null) {
            return null;
        }
        String plain = Map.of("tab", "\t", "\\t", "\t", "space", " ").getOrDefault(delimiter, delimiter);
        if (plain.length() != 1 || "\"\r\n#".contains(plain)) {
            throw new BadInputException(
                    "--delimiter is " + quote(delimiter) + "; give tab, space or one character such as ';'.");
        }
        return plain.charAt(0);
    }

    private @Nullable Charset charset() {
        try {
            return encoding == null ? null : Charset.forName(encoding);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    quote(String.valueOf(encoding)) + " is not an encoding; give one like windows-1252 or UTF-16LE.",
                    e);
        }
    }

    
private ZoneId zone() {
        try {
            return zone == null ? ZoneOffset.UTC : ZoneId.of(zone);
        } catch (DateTimeException e) {
            throw new BadInputException(
                    quote(String.valueOf(zone)) + " is not a time zone; give one like Europe/Paris or +02:00.", e);
        }
    }
}
