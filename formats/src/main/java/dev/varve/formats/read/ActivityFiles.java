package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.check.InputChecks;
import dev.varve.formats.input.Input;
import dev.varve.formats.mapping.ActivityMapper;
import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.DateNormalizer;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.IntervalUnion;
import dev.varve.formats.mapping.KnownTimes;
import dev.varve.formats.mapping.MappedRecord;
import dev.varve.formats.mapping.Mapping;
import dev.varve.formats.mapping.NamesSeen;
import dev.varve.formats.mapping.PartitionColumns;
import dev.varve.formats.mapping.PlainRows;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.RowSource;
import dev.varve.formats.mapping.TimeLimits;
import dev.varve.formats.mapping.TimeParser;
import dev.varve.formats.mapping.Timesets;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads files one after another as one history. A problem is reported with its file and line. */
public final class ActivityFiles implements AutoCloseable {
    /** The name that stands for standard input. */
    public static final Path STANDARD_INPUT = Path.of("-");

    private static final String UNDECODABLE =
            "it holds bytes that are not %s; name the file's encoding, as in {charset=windows-1250}.";

    private final ReadOptions options;
    private final ReadListener listener;
    private final InputStream standardInput;
    private final Map<Path, Path> copies = new HashMap<>();
    private final Set<String> named = new HashSet<>();
    private final NamesSeen seen;
    private final InputChecks checks;
    private final IntervalUnion intervals = new IntervalUnion();
    private KnownTimes known;
    private TimeScale scale = TimeScale.UNTIMED;
    private long earliest = Long.MAX_VALUE;
    private long nextSeq;
    /** Whether the present file's activities get numbers. */
    private boolean numbered;

    private long withoutActivities;
    private long bytesOfEarlierFiles;
    private volatile @Nullable Input current;

    public ActivityFiles(ReadOptions options, KnownTimes known, InputStream standardInput, ReadListener listener) {
        this.options = options;
        this.known = known;
        this.standardInput = standardInput;
        this.listener = listener;
        seen = new NamesSeen(options);
        checks = new InputChecks(options, listener::hasVertex);
    }

    /** Assigns ascending {@code seq} numbers, starting at {@code first}, in files whose first rows have none. */
    public void numberFrom(long first) {
        nextSeq = first;
    }

    /** Reads {@code copy} whenever {@code original} is asked for. Messages still name the original. */
    public void readCopy(Path original, Path copy) {
        copies.put(original, copy);
    }

    /** Says which paths the user gave, as opposed to those found in folders or by patterns. */
    public void namedByUser(List<Path> paths) {
        paths.forEach(path -> named.add(path.toString()));
    }

    /** See {@link InputChecks#expectRepeatedWeights}. */
    public void expectRepeatedWeights() {
        checks.expectRepeatedWeights();
    }

    /** The scale of the times read so far. */
    public TimeScale scale() {
        return scale;
    }

    /** The bytes read so far, before any decompression. */
    public long bytesRead() {
        return bytesOfEarlierFiles
                + Optional.ofNullable(current).map(Input::rawBytes).orElse(0L);
    }

    public void readActivities(Path path) {
        InputPaths.tableFormatAround(path)
                .ifPresent(format -> listener.warn(Message.of(
                        "a file is part of %s, which may list it as deleted; export the table's rows, or copy the files elsewhere if they are all current.",
                        format)));
        read(path, false);
    }

    /** Vertices without a time are added at the earliest time read so far, or else at the graph's known time. */
    public void readVertices(Path path) {
        read(path, true);
    }

    /**
     * To be called after the last file. It emits the ends of intervals, and then the warnings.
     *
     * @throws BadInputException if an option gives a role to a name that no record had
     */
    public void finish() {
        seen.requireAll();
        long overlaps = intervals.finish(this::emit);
        if (overlaps > 0) {
            checks.seeOverlaps();
            listener.assumed(Message.of("joined overlapping intervals, which dropped %,d of their ends", overlaps));
        }
        if (withoutActivities > 0) {
            listener.assumed(Message.of(
                    "left out %,d of the rows, for a missing id or an empty list of ids", withoutActivities));
        }
        seen.warnings().forEach(listener::warn);
        checks.warnings().forEach(listener::warn);
    }

    @Override
    public void close() {
        intervals.close();
    }

    private void read(Path path, boolean vertices) {
        Path source = copies.getOrDefault(path, path);
        String name = path.equals(STANDARD_INPUT) ? "standard input" : path.toString();
        InputPaths.requireReadable(source);
        try (Input input = source.equals(STANDARD_INPUT) ? Input.ofPipe(name, standardInput) : Input.of(name, source)) {
            current = input;
            Archives.forEachPart(input, listener::assumed, part -> readPart(part, vertices));
            bytesOfEarlierFiles += input.rawBytes();
            current = null;
        } catch (IOException | BadInputException e) {
            throw located(name, e);
        }
    }

    private void readPart(Input input, boolean vertices) {
        try {
            FileFormat format = new FileFormat(input, options, ReadAhead.inOrder(listener::assumed));
            if (!vertices) {
                readRecords(
                        input,
                        format,
                        new ColumnNaming(
                                options, false, PartitionColumns.of(input.name, !named.contains(input.name)), seen));
            }
            if (vertices || format.isGraph()) {
                readRecords(input, format, new ColumnNaming(options, true, PartitionColumns.NONE, seen));
            }
        } catch (IOException | BadInputException e) {
            throw located(input.name, e);
        }
    }

    /** Finding the order of day and month, or that no edge is directed, may each take a pass over the whole file. */
    private void readRecords(Input input, FileFormat format, ColumnNaming naming) throws IOException {
        Mapping.Times times = options.mapping().times();
        Boolean undirected = null;
        while (true) {
            try (FilePass pass = new FilePass(input, format, naming)) {
                Optional<String> ambiguous = times.order() != null || times.format() != null
                        ? Optional.empty()
                        : pass.sampledTimes().filter(DateNormalizer::needsOrder).findFirst();
                if (ambiguous.isPresent()) {
                    times = new Mapping.Times(
                            times.unit(), null, times.zone(), pass.findOrder(ambiguous.get(), listener::assumed));
                } else if (undirected == null && !pass.file.rows.isUndirected() && pass.seemsUndirected()) {
                    undirected = pass.isAllUndirected();
                } else {
                    if (naming.ofVertices() || !format.isGraph()) {
                        input.lastReading();
                    }
                    if (!pass.sample.isEmpty()) {
                        emitAll(
                                input,
                                pass,
                                naming.ofVertices(),
                                times,
                                Boolean.TRUE.equals(undirected) || pass.file.rows.isUndirected());
                    }
                    if (!naming.ofVertices() && (!pass.sample.isEmpty() || format.isGraph())) {
                        listener.finished(input.name, pass.file.digest(pass.roles.rolesFromFolders()));
                    }
                    return;
                }
            }
        }
    }

    private void emitAll(Input input, FilePass pass, boolean vertices, Mapping.Times timeOptions, boolean undirected)
            throws IOException {
        List<InputRecord> sample = pass.sample;
        numbered = nextSeq > 0
                && sample.stream().allMatch(record -> record.get(Role.SEQ).isEmpty());
        boolean directed = vertices || !listener.starts(input.name, undirected);
        Optional.ofNullable(sample.get(0).columns)
                .filter(columns -> !sample.get(0).isTableRow
                        && !vertices
                        && sample.get(0).problem == null
                        && !columns.hasUsualNames())
                .ifPresent(columns -> listener.assumed(Message.plain(columns.describe())));
        long start = earliest == Long.MAX_VALUE ? known.time() : earliest;
        TimeParser parser = timeParser(pass, vertices, timeOptions, start);
        ToLongFunction<String> times = text -> vertices && text.isEmpty() ? start : parser.read(text);
        ActivityMapper mapper = new ActivityMapper(
                vertices && parser.scale() == TimeScale.UNTIMED
                        ? ReadOptions.of(options.mapping(), TimeLimits.NONE)
                        : options,
                new ActivityMapper.Target(
                        parser.scale(),
                        directed,
                        vertices,
                        sample.stream().anyMatch(record -> record.has(Role.UNTIL))
                                || (!vertices
                                        && !options.mapping().nameOf(Role.UNTIL).isEmpty()),
                        sample.stream().anyMatch(record -> Timesets.listsMoments(record.get(Role.TIME)))));
        Consumer<InputRecord> records = record -> {
            MappedRecord mapped;
            try {
                mapped = mapper.map(record, times);
            } catch (BadInputException e) {
                report(input, pass.file.rows, record, e);
                return;
            }
            if (vertices) {
                checks.seeVertex(record);
            } else {
                checks.see(record, mapped, parser, directed);
            }
            emit(mapped, directed);
        };
        if (mapper.takesPlainRows()) {
            checks.startFile();
            pass.divertPlainRows(rows -> {
                for (int row = 0; row < rows.size(); row++) {
                    if (!emit(rows, row, mapper, parser, directed)) {
                        records.accept(rows.record(row));
                    }
                }
            });
        }
        for (InputRecord record = pass.next(); record != null; record = pass.next()) {
            records.accept(record);
        }
    }

    /** Returns false if the row must be read as a record. */
    private boolean emit(PlainRows rows, int row, ActivityMapper mapper, TimeParser parser, boolean directed) {
        Activity activity = checks.needsRecords() ? null : mapper.map(rows, row, parser);
        if (activity == null) {
            return false;
        }
        checks.see(rows, row, activity, parser.scale(), directed);
        earliest = Math.min(earliest, activity.time());
        emit(activity);
        return true;
    }

    private TimeParser timeParser(FilePass pass, boolean vertices, Mapping.Times given, long start) {
        List<String> times =
                (vertices ? pass.sampledTimes() : pass.sample.stream().flatMap(InputRecord::startTimes)).toList();
        boolean mapped = !vertices && !options.mapping().nameOf(Role.TIME).isEmpty();
        if (times.isEmpty() && mapped) {
            seen.require(Role.TIME);
        } else if (times.isEmpty()
                && !vertices
                && !options.mapping().maps(Role.TIME)
                && !pass.sample.get(0).isTableRow) {
            pass.sample.get(0).timeLikeFields().findFirst().ifPresent(name -> {
                throw TimeParser.whichTime(name);
            });
        }
        TimeScale unit = given.isDeclared() || mapped
                ? given.unit()
                : pass.file
                        .rows
                        .timeUnit()
                        .filter(any -> pass.sample.get(0).hasFixedTime())
                        .orElse(null);
        if (pass.roles.hasTimeFromFolders()) {
            listener.assumed(Message.of("times are from the names of folders (else give {map=time=})"));
        }
        boolean expected = !vertices && (mapped || pass.roles.hasTimeFromFolders() || pass.file.rows.expectsTimes());
        TimeParser parser = new TimeParser(
                times, expected, new Mapping.Times(unit, given.format(), given.zone(), given.order()), known);
        if (!vertices || !times.isEmpty()) {
            listener.assumed(parser.describe());
            known = new KnownTimes(known.scale().joinedWith(parser.scale()), start);
            scale = scale.joinedWith(parser.scale());
        }
        return parser;
    }

    private void report(Input input, RowSource rows, InputRecord record, BadInputException failure) {
        Charset charset = Objects.requireNonNullElse(options.encoding(), UTF_8);
        Message problem = record.hasUndecodableBytes() ? Message.of(UNDECODABLE, charset) : failure.message();
        listener.badRow(
                BadInputException.of(failure, "%s, %s %d: %s", input.name, rows.unit(), record.line, problem),
                rows.header(),
                record.origin.toString());
    }

    private void emit(MappedRecord mapped, boolean directed) {
        withoutActivities += mapped.activities().isEmpty() ? 1 : 0;
        for (Activity activity : mapped.activities()) {
            earliest = Math.min(earliest, activity.time());
            emit(activity);
        }
        for (MappedRecord.Interval interval : mapped.intervals()) {
            intervals.add(interval, directed);
        }
    }

    /**
     * The removal for an {@code until} is not renumbered, so it stays before all other rows of its time. The update that
     * labels an end has the seq 1, and must stay after its row.
     */
    private void emit(Activity activity) {
        boolean unnumbered = activity.seq() == 0 || (activity.seq() == 1 && activity.op() == Op.UPDATE_VERTEX);
        listener.activity(numbered && unnumbered ? activity.withSeq(nextSeq++) : activity);
    }

    private static BadInputException located(String name, Exception problem) {
        if (problem instanceof BadInputException known) {
            String prefixed = "(?s)" + Pattern.quote(name) + "(: |, (line|record|row) | cannot be read).*";
            boolean namesFile = String.valueOf(known.getMessage()).matches(prefixed);
            return namesFile ? known : BadInputException.of(known, "%s: %s", name, known.message());
        }
        String reason =
                Objects.toString(problem.getMessage(), "it ends too soon").replaceAll("\\p{Cntrl}", "?");
        return new BadInputException(name + " cannot be read (" + reason + "); check that the file is whole.", problem);
    }
}
