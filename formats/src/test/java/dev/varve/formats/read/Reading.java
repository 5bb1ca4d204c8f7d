package dev.varve.formats.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.formats.mapping.KnownTimes;
import dev.varve.formats.mapping.MappingParameters;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.TimeLimits;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.parameter.Arguments;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The activities, problems and notes that reading some bytes produces. */
final class Reading implements ReadListener {
    final List<Activity> activities = new ArrayList<>();
    final List<String> problems = new ArrayList<>();
    final List<BadInputException> badRows = new ArrayList<>();
    final List<String> notes = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    boolean undirected;

    static Reading of(byte[] bytes, ReadOptions options, KnownTimes known) {
        return of(bytes, options, known, files -> files.readActivities(ActivityFiles.STANDARD_INPUT));
    }

    static Reading of(byte[] input, ReadOptions options, KnownTimes known, Consumer<ActivityFiles> read) {
        Reading reading = new Reading();
        try (ActivityFiles files = new ActivityFiles(options, known, new ByteArrayInputStream(input), reading)) {
            read.accept(files);
            files.finish();
        }
        return reading;
    }

    /** @param flags as on the command line, with a value after each */
    static Reading of(String text, String flags) {
        return of(text.getBytes(StandardCharsets.UTF_8), options(flags), KnownTimes.NONE);
    }

    static Reading of(Path path, String flags) {
        return of(
                new byte[0],
                options(flags),
                KnownTimes.NONE,
                files -> InputPaths.expand(List.of(path), note -> {}).forEach(files::readActivities));
    }

    /** The message with which the text is refused, or with which its first bad row is. */
    static String refusal(String text, String flags) {
        try {
            return of(text, flags).problems.stream().findFirst().orElseThrow(() -> new AssertionError("it was read"));
        } catch (BadInputException e) {
            return e.message().spell(Spelling.COMMAND_LINE);
        }
    }

    static Reading of(byte[] bytes) {
        return of(bytes, ReadOptions.DEFAULTS, KnownTimes.NONE);
    }

    static Reading of(String text) {
        return of(text.getBytes(StandardCharsets.UTF_8));
    }

    static ReadOptions options(String flags) {
        Map<String, List<String>> given = new HashMap<>();
        for (String flag : Objects.toString(flags, "").split("(^| )--", -1)) {
            String[] parts = flag.split("[ =]", 2);
            given.computeIfAbsent(parts[0], same -> new ArrayList<>())
                    .add(parts.length == 1 ? "" : parts[1].replaceAll("^'|'$", ""));
        }
        Function<String, String> take = name -> Optional.ofNullable(given.remove(name))
                .map(values -> values.get(0))
                .orElse(null);
        take.apply("");
        List<String> columns = Optional.ofNullable(take.apply("columns"))
                .map(list -> List.of(list.split(",")))
                .orElse(List.of());
        var table = new ReadOptions.Table(
                columns,
                null,
                null,
                false,
                take.apply("backslash-escapes") != null,
                take.apply("skip-extra-cells") != null,
                take.apply("sheet"));
        Charset charset =
                Optional.ofNullable(take.apply("charset")).map(Charset::forName).orElse(null);
        String vertexId = take.apply("vertex-id");
        Arguments arguments = Arguments.bind(
                "test",
                Stream.concat(MappingParameters.ALL.stream(), TimeLimits.parameters("").stream())
                        .toList(),
                given);
        return new ReadOptions(
                MappingParameters.read(arguments), TimeLimits.read(arguments, ""), table, charset, vertexId, null);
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
                                a.label().isEmpty() ? null : ":" + a.label(),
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
    public void warn(Message warning) {
        warnings.add(warning.spell(Spelling.COMMAND_LINE));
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
