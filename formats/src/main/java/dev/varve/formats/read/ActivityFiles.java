package dev.varve.formats.read;

import static dev.varve.schemas.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.input.Input;
import dev.varve.formats.mapping.ActivityMapper;
import dev.varve.formats.mapping.ColumnRoles;
import dev.varve.formats.mapping.DateNormalizer;
import dev.varve.formats.mapping.DateOrder;
import dev.varve.formats.mapping.KnownTimes;
import dev.varve.formats.mapping.RawRow;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.RowSource;
import dev.varve.formats.mapping.TimeParser;
import dev.varve.formats.table.TableHeader;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads files one after another as one history. A problem is reported with its file and line. */
public final class ActivityFiles {
    /** The name that stands for standard input. */
    public static final Path STANDARD_INPUT = Path.of("-");

    /** A file's format is detected from its first rows. Sampling stops early after this many bytes. */
    static final int SAMPLE_BYTES = 1 << 20;

    private static final int SAMPLE_ROWS = 1000;
    private static final String UNDECODABLE =
            "it holds bytes that are not %s; name the file's encoding, as in {charset=windows-1250}.";

    private final ReadOptions options;
    private final ReadListener listener;
    private final InputStream standardInput;
    private final Map<Path, Path> copies = new HashMap<>();
    private KnownTimes known;
    private TimeScale scale = TimeScale.UNTIMED;
    private long earliest = Long.MAX_VALUE;
    private long nextSeq;
    private long bytesOfEarlierFiles;
    private volatile @Nullable Input current;

    public ActivityFiles(ReadOptions options, KnownTimes known, InputStream standardInput, ReadListener listener) {
        this.options = options;
        this.known = known;
        this.standardInput = standardInput;
        this.listener = listener;
    }

    /** Assigns ascending {@code seq} numbers, starting at {@code first}, in files whose first rows have none. */
    public void numberFrom(long first) {
        nextSeq = first;
    }

    /** Reads {@code copy} whenever {@code original} is asked for. Messages still name the original. */
    public void readCopy(Path original, Path copy) {
        copies.put(original, copy);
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
        read(path, false);
    }

    /** Vertices without a time are added at the earliest time read so far, or else at the graph's known time. */
    public void readVertices(Path path) {
        read(path, true);
    }

    private void read(Path path, boolean vertices) {
        Path source = copies.getOrDefault(path, path);
        String name = path.equals(STANDARD_INPUT) ? "standard input" : path.toString();
        InputPaths.requireReadable(source);
        try (Input input = source.equals(STANDARD_INPUT) ? Input.ofPipe(name, standardInput) : Input.of(name, source)) {
            current = input;
            OpenFile.forEachPart(input, listener::assumed, part -> readPart(part, vertices));
            bytesOfEarlierFiles += input.rawBytes();
            current = null;
        } catch (IOException | BadInputException e) {
            throw located(name, e);
        }
    }

    private void readPart(Input input, boolean vertices) {
        try {
            // A first pass may only find the order of day and month, which can take the whole file.
            Optional<DateOrder> order = Optional.ofNullable(options.times().order());
            do {
                try (OpenFile file = new OpenFile(input, options, vertices, listener::assumed)) {
                    order = new Pass(input, file, vertices).run(order.orElse(null));
                }
            } while (order.isPresent());
        } catch (IOException | BadInputException e) {
            throw located(input.name, e);
        }
    }

    private static BadInputException located(String name, Exception problem) {
        if (problem instanceof BadInputException known) {
            String prefixed = "(?s)" + Pattern.quote(name) + "(: |, (line|record) | cannot be read).*";
            boolean namesFile = String.valueOf(known.getMessage()).matches(prefixed);
            return namesFile ? known : BadInputException.of(known, "%s: %s", name, known.message());
        }
        String reason =
                Objects.toString(problem.getMessage(), "it ends too soon").replaceAll("\\p{Cntrl}", "?");
        return new BadInputException(name + " cannot be read (" + reason + "); check that the file is whole.", problem);
    }

    private static Activity reversed(Activity a) {
        return new Activity(a.time(), a.op(), a.dst(), a.src(), a.label(), a.weight(), a.properties(), a.seq());
    }

    /** One pass over one file. */
    private final class Pass {
        private final Input input;
        private final OpenFile file;
        private final RowSource rows;
        private final boolean vertices;
        private final List<RawRow> first = new ArrayList<>();
        private boolean numbered;
        private boolean bothWays;

        Pass(Input input, OpenFile file, boolean vertices) {
            this.input = input;
            this.file = file;
            this.vertices = vertices;
            rows = file.rows;
        }

        /** Emits the activities and returns empty, or emits none and returns the date order for a second pass. */
        Optional<DateOrder> run(@Nullable DateOrder order) throws IOException {
            for (RawRow row = rows.next(); row != null; row = sampleHasRoom() ? rows.next() : null) {
                first.add(row);
            }
            if (order == null && options.times().format() == null) {
                Optional<String> ambiguous =
                        sampledTimes().filter(DateNormalizer::needsOrder).findFirst();
                if (ambiguous.isPresent()) {
                    return Optional.of(findOrder(ambiguous.get()));
                }
            }
            input.lastReading();
            if (!first.isEmpty()) {
                numbered = nextSeq > 0
                        && first.stream().allMatch(row -> row.get(Role.SEQ).isEmpty());
                bothWays = !vertices && !listener.starts(input.name, rows.isUndirected()) && rows.isUndirected();
                ToLongFunction<String> times = times(order);
                first.forEach(row -> interpret(row, times));
                for (RawRow row = rows.next(); row != null; row = rows.next()) {
                    interpret(row, times);
                }
                if (!vertices) {
                    listener.finished(input.name, file.digest());
                }
            }
            return Optional.empty();
        }

        private boolean sampleHasRoom() {
            return first.size() < SAMPLE_ROWS && (first.size() < 10 || input.expandedBytes() < SAMPLE_BYTES);
        }

        private Stream<String> sampledTimes() {
            return first.stream().flatMap(RawRow::times);
        }

        private DateOrder findOrder(String example) throws IOException {
            Iterator<RawRow> sampled = first.iterator();
            for (RawRow row = sampled.next(); row != null; row = sampled.hasNext() ? sampled.next() : rows.next()) {
                Optional<DateOrder> shown = row.times()
                        .flatMap(time -> DateNormalizer.orderOf(time).stream())
                        .findFirst();
                if (shown.isPresent()) {
                    String field = shown.get().firstField();
                    listener.assumed(
                            Message.of("the %s comes first in dates, as %s %s shows", field, rows.unit(), row.line));
                    return shown.get();
                }
            }

            throw BadInputException.of(
                    "no date shows whether %s has its day or its month first; give {date-order=dmy} or mdy, or {time-format}.",
                    quote(example));
        }

        private ToLongFunction<String> times(@Nullable DateOrder order) {
            Stream<String> cells = vertices ? sampledTimes() : first.stream().map(row -> row.get(Role.TIME));
            List<String> sample = cells.filter(time -> !time.isEmpty()).toList();
            long start = earliest == Long.MAX_VALUE ? known.time() : earliest;
            String suspect = first.get(0).timeLikeKey;
            if (vertices && sample.isEmpty()) {
                return none -> start;
            } else if (suspect != null && sample.isEmpty() && !ColumnRoles.isMapped(Role.TIME, options.map())) {
                throw TableHeader.whichTime(suspect);
            }
            TimeParser times = new TimeParser(sample, rows.expectsTimes(), options.times(), order, known);
            listener.assumed(times.describe());
            known = new KnownTimes(known.scale().joinedWith(times.scale()), start);
            scale = scale.joinedWith(times.scale());
            return text -> vertices && text.isEmpty() ? start : times.read(text);
        }

        private void interpret(RawRow row, ToLongFunction<String> times) {
            List<Activity> activities;
            try {
                activities = ActivityMapper.of(row, vertices ? Op.ADD_VERTEX : Op.ADD_EDGE, times);
            } catch (BadInputException e) {
                Charset charset = Objects.requireNonNullElse(options.encoding(), UTF_8);
                Message problem = row.hasUndecodableBytes() ? Message.of(UNDECODABLE, charset) : e.message();
                var located = BadInputException.of(e, "%s, %s %d: %s", input.name, rows.unit(), row.line, problem);
                listener.badRow(located, rows.header(), row.origin.toString());
                return;
            }
            earliest = Math.min(earliest, activities.get(0).time());
            for (Activity each : activities) {
                emit(each);
                if (bothWays && each.op().isEdge() && !each.src().equals(each.dst())) {
                    emit(reversed(each));
                }
            }
        }

        /** The removal for an {@code until} is not renumbered, so it stays before all other rows of its time. */
        private void emit(Activity activity) {
            listener.activity(numbered && activity.seq() == 0 ? activity.withSeq(nextSeq++) : activity);
        }
    }
}
