package dev.varve.cli.input;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.mapping.Mapping;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.read.InputPaths;
import dev.varve.ingestjob.MappingFlags;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.View;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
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

    @Mixin
    private MappingFlags mappingFlags = new MappingFlags();

    @Option(names = "--header", negatable = true, description = "Whether the first row is a header, if unclear.")
    private @Nullable Boolean header;

    @Option(names = "--delimiter", paramLabel = "CHAR", description = "The separator: a character, tab or space.")
    private @Nullable String delimiter;

    @Option(names = "--charset", paramLabel = "NAME", description = "By default UTF-8, or as a byte-order mark says.")
    private @Nullable String encoding;

    @Option(names = "--decimal-comma", description = "Read 1.234,5 as 1234.5, where the file does not show that.")
    private boolean decimalCommas;

    @Option(
            names = "--backslash-escapes",
            description = "Read \\\" in a quoted cell as a quote, where the first rows do not show that.")
    private boolean backslashes;

    @Option(names = "--skip-extra-cells", description = "Drop the cells of a row that lie beyond the table's columns.")
    private boolean skipExtraCells;

    @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet to read, in a workbook with several.")
    private @Nullable String sheet;

    @Option(
            names = "--vertex-id",
            paramLabel = "HEADER",
            description = "The column of ids in the --vertices file, or the nodes' attribute in a graph file.")
    private @Nullable String vertexId;

    @Option(names = "--vertex-label", paramLabel = "HEADER", description = "The same for labels.")
    private @Nullable String vertexLabel;

    @Option(names = "--skip-bad-rows", description = "Count the rows that cannot be read, save them, and go on.")
    private boolean skipBadRows;

    @Option(
            names = "--bad-rows",
            paramLabel = "FILE",
            description = "Skip bad rows, and save them here. By default they go to skipped/ in the store.")
    @Nullable
    Path badRows;

    /** The paths before they were expanded. */
    List<Path> given = List.of();
    /** The view through which the files will be read at once; null unless they go into a temporary store. */
    @Nullable
    View view;

    /** The defaults, with the view's zone for times that name none. */
    static InputOptions through(View view) {
        InputOptions options = new InputOptions();
        options.view = view;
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
        given = paths;
        List<Path> files = InputPaths.expand(paths, notes);
        Optional.ofNullable(vertices).ifPresent(InputPaths::requireReadable);
        if (files.isEmpty() && vertices == null) {
            throw new BadInputException("there is nothing to read; name a FILE, or - for standard input.");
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
        Mapping mapping = view == null
                ? mappingFlags.mapping()
                : Mapping.DEFAULTS.withTimes(new Mapping.Times(null, null, view.zone(), null));
        var table =
                new ReadOptions.Table(columns, header, delimiter(), decimalCommas, backslashes, skipExtraCells, sheet);
        return new ReadOptions(mapping, mappingFlags.limits(), table, charset(), vertexId, vertexLabel);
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
}
