package dev.varve.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.varve.formats.mapping.KnownTimes;
import dev.varve.formats.mapping.ReadOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each doubt gets one warning, each flag that it names settles it, and clean files get none. */
class WarningsTest {
    @TempDir
    Path folder;

    private static final int ROWS = 30_000;
    private static final long NOON = 1_709_294_400;

    static Stream<Arguments> doubts() {
        String clean = rows(i -> "a" + i + ",b," + (NOON + i));
        return Stream.of(
                arguments("src,dst,time\n" + clean + "a,NA," + NOON, "", List.of("--missing NA", "--missing=")),
                arguments("src,dst\na,\\N", "", List.of("--missing '\\N'", "--missing=")),
                arguments(
                        "src,dst\n" + rows(i -> i + "," + (i + 1)) + "x,29000.0",
                        "",
                        List.of("--ids numbers", "--ids text")),
                arguments(
                        "userId,movieId\n1,2\n2,3",
                        "--map src=userId --map dst=movieId",
                        List.of("--src-label User --dst-label Movie", "--src-label=")),
                arguments("src,dst,weight\n" + rows(i -> i + ",b,2") + "7,b,3", "", List.of()),
                arguments(
                        "src,dst,timestamp,time\na,b,2021-05-19 13:00:00,40",
                        "",
                        List.of("--map time=time", "--map time=timestamp")),
                arguments(
                        "{\"src\":1,\"dst\":2,\"ts\":1709294400,\"created\":\"2021-05-19\"}",
                        "",
                        List.of("--map time=ts", "--map time=created")),
                arguments(
                        "src,dst,time,deletionDate\n" + rows(i -> "a,b" + i + ",2020-01-01,")
                                + "a,c,2020-01-01,2020-02-01",
                        "",
                        List.of("--map until=deletionDate", "--map until=")),
                arguments("src,dst\n1e+05,2\n100000,3", "", List.of("--ids numbers")),
                arguments("src,dst\np,\"['a', 'b']\"", "", List.of("--split dst=,")),
                arguments("src,dst,time,until,weight\na,b,1,10,5\na,b,3,4,9", "", List.of()),
                arguments("{\"from\":1,\"to\":2,\"source\":3}\n{\"to\":2,\"source\":3}", "", List.of()),
                arguments("{\"op\":\"remove_vertex\",\"from\":1,\"source\":3}", "", List.of()),
                arguments(
                        "patient_id,provider_id\n1,2\n2,1",
                        "--map src=patient_id --map dst=provider_id",
                        List.of("--src-label=")),
                arguments("src,dst,date,shipped\na,b,2024-01-01,2024-01-02", "", List.of("--map time=date")),
                arguments("src,dst,start,end\na,b,1,3", "", List.of("--map time=start --map until=end")),
                arguments("src,dst,time,end\na,b,1,3", "", List.of("--map until=end", "--map until=")),
                arguments("src,dst,year\na,b,2001", "", List.of("--map time=year", "--map time=")),
                arguments(
                        "src,dst,date\na,b,45352\nb,c,45353",
                        "",
                        List.of("--time-format spreadsheet", "--time-unit ticks")),
                arguments("source,target,from,to\na,b,c,d", "", List.of()),
                arguments("head,relation,tail\na,r,b", "", List.of("--map src=head --map dst=tail", "--map src=tail")),
                arguments("src,dst,time\n" + clean + "a,b,1970-01-02", "", List.of()),
                arguments("src,dst,time,until\na,b,2020-01-01,2999-12-31", "", List.of("--missing=")),
                arguments("src,dst,x\na,b,1", "--ignore y", List.of()));
    }

    static Stream<Arguments> doubtsWithoutAHeader() {
        Random random = new Random(1);
        IntSupplier id = () -> random.nextInt(300);
        return Stream.of(
                arguments(
                        rows(i -> 20 * random.nextInt(9999) + " " + random.nextInt(1 << 29) + " "
                                + random.nextInt(1 << 20)),
                        "",
                        List.of("--columns time,src,dst")),
                arguments(
                        rows(i -> random.nextInt(1 << 24) + " " + random.nextInt(9) + " " + random.nextInt(1 << 24)
                                + " " + i),
                        "",
                        List.of("--columns src,label,dst,time")),
                arguments(
                        rows(i -> (1000 + i) + " " + id.getAsInt() + " " + id.getAsInt()),
                        "",
                        List.of("--columns time,src,dst", "--columns src,dst,time")),
                arguments(
                        rows(i -> id.getAsInt() + " " + random.nextInt(9) + " " + id.getAsInt() + " " + i / 99),
                        "",
                        List.of("--columns src,label,dst,time")),
                arguments(
                        rows(i -> id.getAsInt() + " " + id.getAsInt() + " " + i + " " + (i + id.getAsInt())),
                        "",
                        List.of("--columns src,dst,time,until")),
                arguments(
                        "a b 1709294400 1709294500",
                        "",
                        List.of("--columns src,dst,time,until", "--columns src,dst,weight,time")));
    }

    @ParameterizedTest(name = "{index}: {2}")
    @MethodSource({"doubts", "doubtsWithoutAHeader"})
    void aDoubtGetsAWarningWhoseAdviceSettlesIt(String text, String flags, List<String> advice) {
        Reading reading = Reading.of(text, flags);
        assertThat(reading.problems).isEmpty();
        assertThat(reading.warnings).singleElement().asString().contains("--");
        for (String more : advice) {
            assertThat(reading.warnings.get(0)).contains(more);
            Reading settled = Reading.of(text, (flags + " " + more).strip());
            assertThat(settled.problems).as(more).isEmpty();
            assertThat(settled.warnings).as(more).isEmpty();
        }
    }

    static Stream<String> clean() {
        Random random = new Random(2);
        IntSupplier id = () -> random.nextInt(300);
        return Stream.of(
                rows(i -> id.getAsInt() + " " + id.getAsInt() + " " + (NOON + i)),
                rows(i -> i / 100 + " " + id.getAsInt() + " " + (1000 + random.nextInt(5000))),
                rows(i -> i + " " + id.getAsInt() + " " + (1 + random.nextInt(5)) + " " + i),
                "from_user_id,to_user_id,time,date,response_time,birth_date\n1,2,1709294400,2024-03-01,35,1990-01-01\n2,1,1709294500,2024-03-01,9,1991-01-01",
                "src,dst,weight\na,b,2\nb,a,3\na,b,2",
                "src,dst,op,weight\na,b,add_edge,2\na,b,add_edge,3",
                "src,dst,time,account\n1.5,2.0," + NOON + ",1234567890",
                "origin,destination\nNAN,Nan");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("clean")
    void aCleanFileGetsNone(String text) {
        Reading reading = Reading.of(text);
        assertThat(reading.words()).isNotEmpty();
        assertThat(reading.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "caller,callee",
        "follower_id,followee_id",
        "employee_id,manager_id",
        "user_id,friend_id",
        "user1,user2",
        "PULocationID,DOLocationID",
        "citing_paper,cited_paper",
        "payer.id,payee.id"
    })
    void twoPartsInARelationAreNotTwoKinds(String src, String dst) {
        assertThat(Reading.of(src + "," + dst + "\n1,2\n2,1\n", "--map src=" + src + " --map dst=" + dst).warnings)
                .isEmpty();
    }

    private static String rows(IntFunction<String> row) {
        return IntStream.range(0, ROWS).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
    }

    @Test
    void repeatedWeightsAreWarnedOfBesideOverlappingIntervals() {
        String rows = "src,dst,op,weight,time,until\na,b,,1,1,5\na,b,,1,3,9\n";
        Reading reading = Reading.of(new byte[0], ReadOptions.DEFAULTS, KnownTimes.NONE, files -> {
            files.readActivities(write("intervals.csv", rows));
            files.readActivities(write("events.csv", "src,dst,weight,time\nc,d,1,1\nc,d,2,2\n"));
        });
        assertThat(reading.warnings).anyMatch(warning -> warning.contains("from 'c' to 'd'"));
    }

    private Path write(String name, String text) {
        try {
            return Files.writeString(folder.resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
