package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Reads files one after another as one history. A problem is reported with its file and line. */
public final class ActivityFiles {
    /** The name that stands for standard input. */
    public static final Path STANDARD_INPUT = Path.of("-");

    private static final int SAMPLE = 1000;

    private final ReadOptions options;
    private final ReadListener listener;
    private final InputStream standardInput;
    private final Map<Path, Path> copies = new HashMap<>();
    private KnownTimes known;
    private TimeScale scale = TimeScale.UNTIMED;
    private long earliest = Long.MAX_VALUE;
    private long nextSeq;
    private boolean fileHasSeq;
    private long bytesOfEarlierFiles;
    private @Nullable TextFile current;

    private interface Reading {
        void read(TextFile file) throws IOException;
    }

    public ActivityFiles(ReadOptions options, KnownTimes known, InputStream standardInput, ReadListener listener) {
        this.options = options;
        this.known = known;
        this.standardInput = standardInput;
        this.listener = listener;
    }

    /** @throws BadInputException unless it is a file that can be read */
    public static void requireReadable(Path path) {
        if (!path.equals(STANDARD_INPUT) && (!Files.isReadable(path) || Files.isDirectory(path))) {
            throw new BadInputException(path
                    + (Files.isDirectory(path)
                            ? " is a folder; name the files in it."
                            : Files.exists(path)
                                    ? " cannot be read; check its permissions."
                                    : " does not exist; check the path."));
        }
    }

    /** Gives rows rising {@code seq} numbers from this one on, in files whose first rows have none. */
    public void numberFrom(long first) {
        nextSeq = first;
    }

    /** Reads one file's bytes in place of another's, which messages still name. */
    public void readCopy(Path original, Path copy) {
        copies.put(original, copy);
    }

    /** What the times read so far are. */
    public TimeScale scale() {
        return scale;
    }

    /** How much has been read, before any decompression. */
    public long bytesRead() {
        return bytesOfEarlierFiles + (current == null ? 0 : current.bytesRead());
    }

    /** Reads an edge list, CSV, TSV or JSON file. */
    public void readActivities(Path path) {
        open(path, file -> {
            RowSource rows = JsonRows.isJson(file.sample())
                    ? new JsonRows(file, options)
                    : new TableRows(file, options, listener);
            List<RawRow> first = new ArrayList<>();
            for (RawRow row = rows.next(); row != null; row = first.size() < SAMPLE ? rows.next() : null) {
                first.add(row);
            }
            fileHasSeq = first.stream().anyMatch(row -> !row.get(Role.SEQ).isEmpty());
            if (!first.isEmpty()) {
                TimeReader times = timeReader(first, rows.expectsTimes());
                first.forEach(row -> interpret(path, row, times::read));
                for (RawRow row = rows.next(); row != null; row = rows.next()) {
                    interpret(path, row, times::read);
                }
            }
        });
    }

    /** Reads one id a line. The vertices are added at the earliest time read so far, or else at the known time. */
    public void readVertices(Path path) {
        long time = earliest == Long.MAX_VALUE ? known.time() : earliest;
        open(path, file -> {
            Lines lines = new Lines(file.reader());
            for (String line = lines.next(); line != null; line = lines.next()) {
                if (!line.isBlank() && !Cells.isPlainlyComment(line)) {
                    RawRow row = new RawRow(lines.number());
                    row.set(Role.OP, Op.ADD_VERTEX.toString());
                    row.set(Role.SRC, line.strip());
                    interpret(path, row, none -> time);
                }
            }
        });
    }

    private TimeReader timeReader(List<RawRow> first, boolean expected) {
        List<String> sample = first.stream()
                .map(row -> row.get(Role.TIME))
                .filter(time -> !time.isEmpty())
                .toList();
        String suspect = first.get(0).timeLikeKey;
        if (suspect != null && sample.isEmpty() && !Columns.isMapped(Role.TIME, options.map())) {
            throw TableStart.whichTime(suspect);
        }
        TimeReader times = new TimeReader(sample, expected, options.times(), known);
        listener.assumed(times.describe());
        known = new KnownTimes(
                known.scale().joinedWith(times.scale()), earliest == Long.MAX_VALUE ? known.time() : earliest);
        scale = scale.joinedWith(times.scale());
        return times;
    }

    private void interpret(Path path, RawRow row, ToLongFunction<String> times) {
        List<Activity> activities;
        try {
            activities = RowMeaning.of(row, times);
        } catch (BadInputException e) {
            String problem = row.hasUndecodableBytes()
                    ? "it holds bytes that are not " + Objects.requireNonNullElse(options.encoding(), UTF_8)
                            + "; name the file's encoding, as in --charset windows-1252."
                    : e.getMessage();
            listener.badRow(new BadInputException(name(path) + ", line " + row.line + ": " + problem, e));
            return;
        }
        earliest = Math.min(earliest, activities.get(0).time());
        for (Activity activity : activities) {
            // The removal for an until keeps its place before all other rows of its time.
            listener.activity(
                    nextSeq > 0 && !fileHasSeq && activity.seq() == 0 ? activity.withSeq(nextSeq++) : activity);
        }
    }

    private void open(Path path, Reading reading) {
        Path source = copies.getOrDefault(path, path);
        requireReadable(source);
        try (InputStream bytes = source.equals(STANDARD_INPUT) ? standardInput : new FileInputStream(source.toFile());
                TextFile file = new TextFile(bytes, options.encoding())) {
            current = file;
            reading.read(file);
            bytesOfEarlierFiles += file.bytesRead();
            current = null;
        } catch (IOException e) {
            throw new BadInputException(
                    name(path) + " cannot be read (" + Objects.toString(e.getMessage(), "it ends too soon")
                            + "); check that the file is whole.",
                    e);
        } catch (BadInputException e) {
            boolean located = String.valueOf(e.getMessage()).startsWith(name(path) + ", line ");
            throw located ? e : new BadInputException(name(path) + ": " + e.getMessage(), e);
        }
    }

    private static String name(Path path) {
        return path.equals(STANDARD_INPUT) ? "standard input" : path.toString();
    }
}
