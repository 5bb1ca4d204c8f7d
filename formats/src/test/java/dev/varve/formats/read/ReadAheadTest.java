package dev.varve.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Op;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A large file is decoded on another thread, and must read as it does from a pipe. */
class ReadAheadTest {
    @TempDir
    Path folder;

    @Test
    void activitiesNotesAndBadRowsComeAsFromAPipe() throws IOException {
        String text = rows(i ->
                i == 70_000 ? "src,dst,time" : i == 90_000 ? "#tag,b,5" : i % 30_000 == 29_999 ? "a,b,soon" : null);
        Reading piped = Reading.of(text, "");
        Path file = Files.writeString(folder.resolve("edges.csv"), text);
        Reading ahead = Reading.of(file, "");
        assertThat(ahead.activities).hasSizeGreaterThan(99_000).isEqualTo(piped.activities);
        assertThat(ahead.notes)
                .anyMatch(note -> note.contains("repeat the header"))
                .isEqualTo(piped.notes);
        assertThat(ahead.problems)
                .hasSize(3)
                .map(problem -> problem.replace(file.toString(), "standard input"))
                .isEqualTo(piped.problems);
    }

    /** Plain rows take a way of their own from a file, and never from a pipe. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "src,dst,weight,time,op,label | ''",
                "'' | ''",
                "'' | --columns src,dst,weight,time --time-unit ticks",
                "src,dst,weight,time,op,label | --earliest 2017-07-15"
            })
    void oddValuesAmongPlainRowsReadAsFromAPipe(String header, String flags) throws IOException {
        Random random = new Random(header.length() + flags.length());
        List<List<String>> odd = List.of(
                List.of("", "NA", "2.0", "Zoë 😀", "\"a,b\"", "#tag", "\"two\nlines\""),
                List.of("", "007", "null"),
                List.of("", "1e3", "-2.50", "x", "1 000", "1e999"),
                List.of(
                        "",
                        "0",
                        "01500000000",
                        "1500000000000",
                        "2024-03-01",
                        "0001-01-01",
                        "<[1500000000]>",
                        "15",
                        "1500000000.5",
                        "soon"),
                List.of("", "-", "REMOVE_EDGE", "add_vertex", "nothing"),
                List.of("", "knows", "pays"));
        StringBuilder text = new StringBuilder(header.isEmpty() ? "" : header + "\n");
        for (int i = 0; i < 90_000; i++) {
            List<String> cells = new ArrayList<>(List.of(
                            "" + random.nextInt(9000),
                            "" + random.nextInt(9000),
                            "" + random.nextInt(9),
                            "" + (1_500_000_000 + 3 * i),
                            "add_edge",
                            "pays")
                    .subList(0, header.isEmpty() ? 4 : 6));
            if (i > 50_000 && random.nextInt(60) == 0) {
                int column = random.nextInt(cells.size());
                cells.set(
                        column,
                        odd.get(column).get(random.nextInt(odd.get(column).size())));
            }
            text.append(String.join(",", cells)).append('\n');
        }
        Reading piped = Reading.of(text.toString(), flags);
        Path file = Files.writeString(folder.resolve("edges.csv"), text);
        Reading ahead = Reading.of(file, flags);
        assertThat(ahead.activities.equals(piped.activities)).isTrue();
        assertThat(ahead.notes).isEqualTo(piped.notes);
        assertThat(ahead.warnings).isNotEmpty().isEqualTo(piped.warnings);
        assertThat(ahead.problems)
                .hasSizeGreaterThan(50)
                .map(problem -> problem.replace(file.toString(), "standard input"))
                .isEqualTo(piped.problems);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aColumnWithTwoRolesGivesBothInEveryRow(boolean withNote) throws IOException {
        String text = "src,dst,time,rating" + (withNote ? ",note\n" : "\n")
                + ("first,second,100,5" + (withNote ? ",x\n" : "\n")).repeat(100_000);
        Reading read = Reading.of(
                Files.writeString(folder.resolve("edges.csv"), text), "--map weight=rating --map label=rating");
        assertThat(read.activities).hasSize(100_000);
        assertThat(Set.copyOf(read.activities))
                .containsExactly(Activity.edge(100, Op.ADD_EDGE, "first", "second")
                        .withWeight(5)
                        .withLabel("5")
                        .withProperties(withNote ? Map.of("note", "x") : Map.of()));
    }

    @Test
    void aFailureFarIntoTheFileIsReportedAndEndsTheThread() throws IOException {
        Path file = Files.writeString(
                folder.resolve("edges.csv"), rows(i -> i == 80_000 ? "\"a,b,5" : i == 80_002 ? "c\",d,6" : null));
        assertThatThrownBy(() -> Reading.of(file, ""))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("line 80002 has a quote that swallows");
        assertThat(Thread.getAllStackTraces().keySet()).noneMatch(ReadAhead.class::isInstance);
    }

    /** @param special the text of a row by its index, or null for a usual one */
    private static String rows(IntFunction<String> special) {
        return IntStream.range(0, 100_000)
                .mapToObj(i -> Objects.requireNonNullElse(
                        special.apply(i), "vertex" + i % 977 + ",vertex" + i % 1013 + "," + i))
                .collect(Collectors.joining("\n", "src,dst,time\n", "\n"));
    }
}
