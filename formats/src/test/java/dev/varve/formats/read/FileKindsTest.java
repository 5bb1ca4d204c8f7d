package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.formats.mapping.KnownTimes;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileKindsTest {
    @TempDir
    Path folder;

    @Test
    void everyContainerGivesWhatThePlainTextDoesFromAPipeOrAFile() throws IOException {
        List<String> right = Reading.of(Samples.CSV).words();
        for (byte[] bytes : Samples.all()) {
            Reading fromFile = new Reading();
            new ActivityFiles(ReadOptions.DEFAULTS, KnownTimes.NONE, InputStream.nullInputStream(), fromFile)
                    .readActivities(Files.write(folder.resolve("e.txt"), bytes));
            assertThat(fromFile.words())
                    .hasSize(2)
                    .isEqualTo(right)
                    .isEqualTo(Reading.of(bytes).words());
        }
    }

    @Test
    void aContainerThatIsCutShortIsRefused() throws IOException {
        for (byte[] bytes : Samples.all()) {
            for (int cut : List.of(1, 17, 30)) {
                assertThatThrownBy(() -> Reading.of(Arrays.copyOf(bytes, bytes.length - cut)))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining("whole");
            }
        }
    }

    @Test
    void foldersPatternsAndArchivesGiveTheirDataFilesInOrder() throws IOException {
        Map<String, byte[]> files = new TreeMap<>();
        for (String name : List.of(
                "part-10.csv",
                "part-2.csv",
                "sub/part-3.csv",
                "_SUCCESS",
                "README.md",
                "__MACOSX/._part-2.csv",
                ".git/HEAD")) {
            files.put(name, ("a " + name + "\n").getBytes(UTF_8));
            Files.createDirectories(folder.resolve(name).getParent());
            Files.write(folder.resolve(name), files.get(name));
        }
        Function<String, List<String>> found =
                path -> InputPaths.expand(List.of(folder.resolve(path)), note -> {}).stream()
                        .map(file -> folder.relativize(file).toString())
                        .toList();

        assertThat(found.apply(""))
                .containsExactly("part-2.csv", "part-10.csv", "sub/part-3.csv")
                .isEqualTo(found.apply("**.csv"))
                .isEqualTo(Reading.of(Samples.zip(files)).activities.stream()
                        .map(Activity::dst)
                        .toList());
        assertThat(found.apply("part-?.csv")).containsExactly("part-2.csv");
        assertThatThrownBy(() -> found.apply("*.tsv")).hasMessageContaining("no file matches");
        assertThatThrownBy(() -> Reading.of(Samples.zip(Map.of("[Content_Types].xml", new byte[0]))))
                .hasMessageContaining("spreadsheet");
    }

    @Test
    void westernTextIsTakenForWindows1252AndOtherCodePagesAreRefusedUntilNamed() {
        String padding = "a,b\n".repeat(100_000);
        Reading western =
                Reading.of(("src,dst\n" + padding + "Zoë,“Müller” €\n").getBytes(Charset.forName("windows-1252")));
        assertThat(western.words()).last().isEqualTo("0 add_edge Zoë “Müller” €");
        assertThat(western.notes).anyMatch(note -> note.contains("Windows-1252"));

        Map.of("windows-1251", "Москва", "windows-1250", "Michał", "Shift_JIS", "東京都")
                .forEach((name, id) -> {
                    byte[] bytes = ("src,dst\n" + id + ",b\n").getBytes(Charset.forName(name));
                    assertThat(Reading.of(bytes).problems)
                            .singleElement()
                            .asString()
                            .contains("line 2", "--charset");
                    assertThat(Reading.of(bytes, Reading.options("--charset " + name), KnownTimes.NONE)
                                    .words())
                            .containsExactly("0 add_edge " + id + " b");
                });
        byte[] mixed = ("src,dst\nZoë,b\n" + padding + "ZoÃ«,b\n").getBytes(StandardCharsets.ISO_8859_1);
        assertThat(Reading.of(mixed).problems).singleElement().asString().contains("line 100003");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            quoteCharacter = '`',
            value = {
                "% asym positive/% 2 2 2/1 2 5/2 1 3 ~ false ~ 0 add_edge 1 2 5.0/0 add_edge 2 1 3.0",
                "% sym signed/1 2 -1 7 ~ true ~ 7 add_edge 1 2 -1.0",
                "% asym dynamic/1 2 +1 7/1 2 -1 8 ~ false ~ 7 add_edge 1 2/8 remove_edge 1 2",
                "% bip unweighted/1 1 ~ true ~ 0 add_edge left:1 right:1",
                "%%MatrixMarket matrix coordinate real symmetric/% note/3 3 1/3 1 .5 ~ true ~ 0 add_edge 3 1 0.5/0 add_vertex 2",
                "%%MatrixMarket matrix coordinate pattern general/1 2 1/1 1 ~ false ~ 0 add_edge left:1 right:1/0 add_vertex right:2",
                "src;dst;weight;x/a;b;0,5;1,25/a;c;1,234;/a;d;1.234,5; ~ false ~ 0 add_edge a b 0.5 {x=1.25}/0 add_edge a c 1.234/0 add_edge a d 1234.5",
                "src;dst;weight/a;b;1\u00a0200,5/a;c;-12 345 678/a;d;1\u2019200.25 ~ false ~ 0 add_edge a b 1200.5/0 add_edge a c -1.2345678E7/0 add_edge a d 1200.25",
                "from,to,Date,Time/a,b,1970-01-02,00:01/b,c,13.01.1970,0:00:02 ~ false ~ 86460000 add_edge a b/1036802000 add_edge b c",
                "Unnamed: 0,src,dst,weight/0,a,b,\"1,234.5\" ~ false ~ 0 add_edge a b 1234.5"
            })
    void aFileMeansWhatItDeclaresOrShows(String lines, boolean undirected, String activities) {
        Reading reading = Reading.of(lines.replace('/', '\n'));
        assertThat(reading.words()).containsExactly(activities.split("/"));
        assertThat(reading.undirected).isEqualTo(undirected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "25/03/2024 13:05",
                "3/25/2024 1:05 PM",
                "3/25/24 13:05",
                "25.03.2024 13:05:00",
                "25-03-2024, 14:05 +01:00",
                "2024/3/25 13:05",
                "2024年3月25日 13:05",
                "25 Mar 2024 13:05",
                "25-Mar-24 13:05",
                "March 25th, 2024 at 1:05 pm",
                "Mon, 25 Mar 2024 13:05:00 GMT",
                "Mon Mar 25 13:05:00 +0000 2024",
                "25/Mar/2024:08:05:00 -0500",
                "20240325T130500Z",
                "2024-03-25 13:05:00,000",
                "1711371900.000",
                "1.7113719E+12"
            })
    void aTimeHasManySpellings(String time) {
        assertThat(Reading.of("src,dst,time\na,b,\"" + time + "\"\n").words())
                .containsExactly("1711371900000 add_edge a b");
    }

    @Test
    void theOrderOfDayAndMonthIsSettledByAnyRowAndThenHoldsForAll() {
        String open = "src,dst,time\n" + "a,b,01/02/1970\n".repeat(50_000);
        assertThat(Reading.of(open + "a,b,13/02/1970\n").words())
                .hasSize(50_001)
                .first()
                .isEqualTo(31 * 86_400_000L + " add_edge a b");
        Reading contradicted = Reading.of(open + "a,b,02/13/1970\na,b,13/02/1970\n");
        assertThat(contradicted.activities.get(0).time()).isEqualTo(86_400_000);
        assertThat(contradicted.problems).singleElement().asString().contains("line 50003", "month first");
        assertThatThrownBy(() -> Reading.of(open)).hasMessageContaining("date-order");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            value = {
                "New York/# note/x ~ 0 add_vertex New York/0 add_vertex x",
                "Label,Id,weight/Ann,7,2 ~ 0 add_vertex 7 {Label=Ann, weight=2}",
                "node;time;until/a;5;9/b;; ~ 5 add_vertex a/0 add_vertex b/9 remove_vertex a",
                "{\"id\": 7, \"born\": \"1990-01-01\"} ~ 0 add_vertex 7 {born=1990-01-01}"
            })
    void aFileOfVerticesIsAListOrHasProperties(String lines, String activities) {
        Reading reading = Reading.of(
                lines.replace('/', '\n').getBytes(UTF_8),
                ReadOptions.DEFAULTS,
                KnownTimes.NONE,
                files -> files.readVertices(ActivityFiles.STANDARD_INPUT));
        assertThat(reading.words()).containsExactly(activities.split("/"));
    }
}
