package dev.varve.cli;

import dev.varve.formats.read.ActivityFiles;
import dev.varve.formats.read.KnownTimes;
import dev.varve.formats.read.ReadListener;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a command's files, hands on their activities, and keeps count for its progress and its summary. */
final class FileFeed implements ReadListener {
    private static final int BAD_ROWS_SHOWN = 5;

    private final Console console;
    private final InputOptions options;
    private final List<Path> files;
    private final Consumer<Activity> receiver;
    private final ActivityFiles reader;
    private final Set<String> notes = new LinkedHashSet<>();
    private long activities;
    private long badRows;

    FileFeed(Console console, InputOptions options, List<Path> files, KnownTimes known, Consumer<Activity> receiver) {
        this.console = console;
        this.options = options;
        this.files = files;
        this.receiver = receiver;
        reader = new ActivityFiles(options.readOptions(), known, console.in(), this);
    }

    /** See {@link ActivityFiles#readCopy} and {@link ActivityFiles#numberFrom}. */
    FileFeed forKafka(Map<Path, Path> copies, long firstSeq) {
        copies.forEach(reader::readCopy);
        reader.numberFrom(firstSeq);
        return this;
    }

    /** Reads all files, and returns what their times are. */
    TimeScale read() {
        Path vertices = options.vertices;
        Stream.concat(files.stream(), Stream.ofNullable(vertices)).forEach(ActivityFiles::requireReadable);
        files.forEach(reader::readActivities);
        if (vertices != null) {
            reader.readVertices(vertices);
        }
        if (activities == 0) {
            throw new BadInputException("there are no " + (badRows > 0 ? "readable " : "") + "activities in "
                    + files.stream().map(Path::toString).collect(Collectors.joining(", "))
                    + "; check that it is the right file.");
        }
        return reader.scale();
    }

    long activities() {
        return activities;
    }

    /** For a line of progress, from any thread. */
    String status() {
        long total = files.stream().mapToLong(file -> file.toFile().length()).sum();
        return Console.count(activities, "activity", "activities")
                + (total == 0 ? "" : " (" + Math.min(100, 100 * reader.bytesRead() / total) + "%)");
    }

    /** Says what was assumed and what was skipped. */
    void summarise() {
        notes.forEach(note -> console.say("  " + note));
        if (badRows > 0) {
            console.say("  skipped " + Console.count(badRows, "bad row", "bad rows"));
        }
    }

    @Override
    public void activity(Activity activity) {
        receiver.accept(activity);
        activities++;
    }

    @Override
    public void assumed(String note) {
        notes.add(note);
    }

    @Override
    public void badRow(BadInputException problem) {
        if (!options.skipBadRows) {
            throw problem;
        } else if (++badRows <= BAD_ROWS_SHOWN) {
            console.say("Skipped " + problem.getMessage());
        }
    }
}
