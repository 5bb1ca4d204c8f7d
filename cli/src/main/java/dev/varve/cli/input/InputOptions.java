package dev.varve.cli.input;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.mapping.DateOrder;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.read.InputPaths;
import dev.varve.queries.catalog.ViewParameters;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.TimeScale;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read files of activities. */
public final class InputOptions {

    @Option(
            names = "--vertices",
            paramLabel = "FILE",
            description =
                    "Also add these vertices, at the earliest time: one id a line, or a table with ids and properties.")
    @Nullable
    Path vertices;

    @Option(
            names = "--columns",
            paramLabel = "ROLE",
            split = ",",
            description =
                    "Roles by position: src, dst, time, weight, label, op, seq, until, a property's name, or - to skip.")
    private List<String> columns = new ArrayList<>();

    @Option(names = "--map", paramLabel = "ROLE=HEADER", description = "A role's header or JSON key. Repeatable.")
    private Map<String, String> map = new LinkedHashMap<>();

    @Option(names = "--header", negatable = true, description = "Whether the first row is a header, if unclear.")
    private @Nullable Boolean header;

    @Option(names = "--delimiter", paramLabel = "CHAR", description = "The separator: a character, tab or space.")
    private @Nullable String delimiter;

    @Option(names = "--charset", paramLabel = "NAME", description = "By default UTF-8, or as a byte-order mark says.")
    private @Nullable String encoding;

    @Option(
            names = "--time-unit",
            paramLabel = "UNIT",
            description = "s, ms, us, ns or ticks (counters). By default guessed from the magnitude.")
    private @Nullable String unit;

    @Option(names = "--time-format", paramLabel = "PATTERN", description = "For times, such as 'dd/MM/yyyy HH:mm'.")
    private @Nullable String format;

    @Option(
            names = "--timezone",
            paramLabel = "ZONE",
            description = "The zone of times that name none, such as Europe/Paris. By default UTC.")
    private @Nullable String zone;

    @Option(names = "--date-order", paramLabel = "ORDER", description = "dmy or mdy, where no date in a file shows it.")
    private @Nullable DateOrder order;

    @Option(names = "--decimal-comma", description = "Read 1.234,5 as 1234.5, where the file does not show that.")
    private boolean decimalCommas;

    @Option(names = "--ignore", paramLabel = "NAME", description = "Leave out this column or key. Repeatable.")
    private List<String> ignored = new ArrayList<>();

    @Option(names = "--vertex-id", paramLabel = "HEADER", description = "The column of ids in the --vertices file.")
    private @Nullable String vertexId;

    @Option(
            names = "--vertex-label",
            paramLabel = "HEADER",
            description = "The column of labels in the --vertices file.")
    @Nullable
    String vertexLabel;

    @Option(names = "--skip-bad-rows", description = "Count the rows that cannot be read, save them, and go on.")
    private boolean skipBadRows;

    @Option(
            names = "--bad-rows",
            paramLabel = "FILE",
            description = "Skip bad rows, and save them here. By default they go to skipped/ in the store.")
    @Nullable
    Path badRows;

    /** The defaults, with a zone for times that name none. */
    static InputOptions inZone(ZoneId zone) {
        InputOptions options = new InputOptions();
        options.zone = zone.getId();
        return options;
    }

    boolean skipsBadRows() {
        return skipBadRows || badRows != null;
    }

    /** @param folder null for the system's temporary folder */
    public Path badRowsIn(@Nullable Path folder) {
        Path parent = folder != null ? folder : Path.of(System.getProperty("java.io.tmpdir"));
        return badRows != null ? badRows : BadRows.newFileIn(parent);
    }

    /** Expands folders and patterns into files, and checks that all input is readable. */
    public List<Path> files(List<Path> paths, Consumer<Message> notes) {
        List<Path> files = InputPaths.expand(paths, notes);
        Optional.ofNullable(vertices).ifPresent(InputPaths::requireReadable);
        if (files.isEmpty() && vertices == null) {
            throw new BadInputException("there is nothing to read; name a FILE, or - for standard input.");
        }
        if (vertexLabel != null && vertices == null) {
            throw new BadInputException("--vertex-label goes with --vertices FILE; add that.");
        }
        Path saved = badRows == null ? null : badRows.toAbsolutePath().normalize();
        if (withVertices(files)
                .anyMatch(file -> file.toAbsolutePath().normalize().equals(saved))) {
            throw new BadInputException("--bad-rows would replace a file that is being read; name another.");
        }
        return files;
    }

    /** The files, followed by the file of vertices if there is one. */
    public Stream<Path> withVertices(List<Path> files) {
        return Stream.concat(files.stream(), Stream.ofNullable(vertices));
    }

    ReadOptions readOptions() {
        Character separator = delimiter();
        Charset charset = charset();
        var times = new ReadOptions.Times(unit == null ? null : TimeScale.ofUnit(unit), format, zone(), order);
        return new ReadOptions(
                columns,
                map,
                header,
                separator,
                charset,
                times,
                Set.copyOf(ignored),
                decimalCommas,
                vertexId,
                vertexLabel);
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
        return zone == null ? ZoneOffset.UTC : ViewParameters.TIMEZONE.read(zone);
    }
}
