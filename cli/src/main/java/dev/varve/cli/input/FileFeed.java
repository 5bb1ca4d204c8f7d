package dev.varve.cli.input;

import dev.varve.cli.terminal.Console;
import dev.varve.formats.mapping.KnownTimes;
import dev.varve.formats.read.ActivityFiles;
import dev.varve.formats.read.ReadListener;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.commit.Receipt;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a command's files, passes on their activities, and counts them for the progress line and the summary. */
public final class FileFeed implements ReadListener {
    private final Console console;
    private final InputOptions options;
    private final List<Path> files;
    private final Receiver receiver;
    private final BadRows badRows;
    private final ActivityFiles reader;
    private final Set<Message> notes = new LinkedHashSet<>();
    private final List<Map.Entry<String, String>> digests = new ArrayList<>();
    private long activities;
    private final Set<Message> warnings = new LinkedHashSet<>();

    /** Takes the activities. */
    public interface Receiver {
        void accept(Activity activity);

        /** See {@link ReadListener#starts}. */
        default boolean starts(String file, boolean declaredUndirected) {
            return declaredUndirected;
        }

        /** See {@link ReadListener#hasVertex}. */
        default boolean hasVertex(String id) {
            return false;
        }
    }

    /**
     * @param files as {@link InputPaths#expand} gives them
     * @param badRows where to save skipped rows, or null
     */
    public FileFeed(
            Console console,
            InputOptions options,
            List<Path> files,
            KnownTimes known,
            @Nullable Path badRows,
            Receiver receiver) {
        this.console = console;
        this.options = options;
        this.files = files;
        this.receiver = receiver;
        this.badRows = new BadRows(console, badRows);
        reader = new ActivityFiles(options.readOptions(), known, console.in(), this);
        reader.namedByUser(options.given);
        if (options.view != null && options.view.weightBy() != null) {
            reader.expectRepeatedWeights();
        }
    }

    /** See {@link ActivityFiles#readCopy} and {@link ActivityFiles#numberFrom}. */
    public FileFeed forKafka(Map<Path, Path> copies, long firstSeq) {
        copies.forEach(reader::readCopy);
        reader.numberFrom(firstSeq);
        return this;
    }

    /** Reads all files, and returns their time scale. */
    public TimeScale read() {
        try (badRows;
                reader) {
            files.forEach(reader::readActivities);

            Optional.ofNullable(options.vertices).ifPresent(reader::readVertices);
            reader.finish();
            if (activities == 0) {
                String names =
                        options.withVertices(files).limit(5).map(Path::toString).collect(Collectors.joining(", "));
                throw new BadInputException("there are no " + (badRows.count() > 0 ? "readable " : "")
                        + "activities in " + names + "; check that it is the right file.");
            }
            badRows.finish();
        }
        return reader.scale();
    }

    public long activities() {
        return activities;
    }

    /** The name and the digest of each file of activities that was not empty. */
    List<Map.Entry<String, String>> digests() {
        return digests;
    }

    /** The text of the progress line. Any thread may call this. */
    String status() {
        long total = files.stream().mapToLong(file -> file.toFile().length()).sum();
        return Console.count(activities, "activity", "activities")
                + (total == 0 ? "" : " (" + Math.min(100, 100 * reader.bytesRead() / total) + "%)");
    }

    /** Says where the activities may not be what was meant. */
    public void showWarnings() {
        for (Message warning : warnings) {
            boolean needsImport = options.view != null && !warning.template().contains("{weight-by");
            console.warn(needsImport ? warning.append(" Only varve import takes such flags.") : warning);
        }
    }

    /** Says what was assumed and what was skipped. */
    public void summarise() {
        notes.forEach(note -> console.say(Message.of("  %s", note)));
        badRows.summarise();
    }

    @Override
    public void activity(Activity activity) {
        receiver.accept(activity);
        activities++;
    }

    @Override
    public void assumed(Message note) {
        notes.add(note);
    }

    @Override
    public void warn(Message warning) {
        warnings.add(warning);
    }

    @Override
    public boolean hasVertex(String id) {
        return receiver.hasVertex(id);
    }

    @Override
    public void badRow(BadInputException problem, String header, String row) {
        if (!options.skipsBadRows()) {
            throw problem;
        }
        badRows.add(problem, header, row);
    }

    @Override
    public boolean starts(String file, boolean declaredUndirected) {
        boolean undirected = receiver.starts(file, declaredUndirected);
        if (declaredUndirected) {
            String effect = undirected ? "" : ", so each goes both ways in this directed graph";
            notes.add(Message.plain("the file says that its edges have no direction" + effect));
        }
        return undirected;
    }

    @Override
    public void finished(String file, byte[] digest) {
        digests.add(Map.entry(file, Receipt.text(digest)));
    }
}
