package dev.varve.formats.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.formats.mapping.KnownTimes;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Spelling;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The activities, problems and notes that reading some bytes produces. */
final class Reading implements ReadListener {
    final List<Activity> activities = new ArrayList<>();
    final List<String> problems = new ArrayList<>();
    final List<BadInputException> badRows = new ArrayList<>();
    final List<String> notes = new ArrayList<>();
    boolean undirected;

    static Reading of(byte[] bytes, ReadOptions options, KnownTimes known) {
        Reading reading = new Reading();
        new ActivityFiles(options, known, new ByteArrayInputStream(bytes), reading)
                .readActivities(ActivityFiles.STANDARD_INPUT);
        return reading;
    }

    static Reading of(byte[] bytes) {
        return of(bytes, ReadOptions.DEFAULTS, KnownTimes.NONE);
    }

    static Reading of(String text) {
        return of(text.getBytes(StandardCharsets.UTF_8));
    }

    static ReadOptions options(
            List<String> columns, Map<String, String> map, Charset encoding, ReadOptions.Times times) {
        return new ReadOptions(columns, map, null, null, encoding, times, Set.of(), false, null, null);
    }

    /** Each activity in a few words, for a reading without problems. */
    List<String> words() {
        assertThat(problems).isEmpty();
        return activities.stream()
                .map(a -> Stream.of(
                                a.time(),
                                a.op(),
                                a.src(),
                                a.dst(),
                                a.weight(),
                                a.properties().isEmpty() ? null : a.properties())
                        .filter(part -> part != null && !part.equals(""))
                        .map(Object::toString)
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    @Override
    public void activity(Activity activity) {
        activities.add(activity);
    }

    @Override
    public void assumed(Message note) {
        notes.add(note.spell(Spelling.COMMAND_LINE));
    }

    @Override
    public void badRow(BadInputException problem, String header, String row) {
        badRows.add(problem);
        problems.add(problem.message().spell(Spelling.COMMAND_LINE));
    }

    @Override
    public boolean starts(String file, boolean declaredUndirected) {
        undirected = declaredUndirected;
        return declaredUndirected;
    }
}
