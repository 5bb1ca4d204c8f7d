package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.mapping.KnownTimes;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Op;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.TimeScale;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ActivityFilesTest {
    private static final long NOON = 1_709_294_400_000L;
    private static final List<Activity> TWO = List.of(
            Activity.edge(NOON, Op.ADD_EDGE, "Zoë", "007").withWeight(0.5),
            Activity.edge(NOON + 1000, Op.ADD_EDGE, "007", "7").withWeight(2));
    private static final String CLEAN = "src,dst,weight,time\nZoë,007,0.5,1709294400\n007,7,2,1709294401\n";

    private final List<String> problems = new ArrayList<>();

    static Stream<String> spellings() {
        return Stream.of(
                CLEAN,
                "\ufeff" + CLEAN,
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                CLEAN.strip(),
                CLEAN.replace(',', '\t'),
                CLEAN.replace(",", "   "),
                CLEAN.replace(',', '|'),
                CLEAN.replace(",", " , "),
                "sep=;\n" + CLEAN.replace(',', ';').replace("0.5", "0,5"),
                "Exported calls\n\n" + CLEAN + "\n,,,\n  \n",
                "# made by, \"a tool\n% too\n" + CLEAN + "# the end\n",
                CLEAN.substring(CLEAN.indexOf('\n')),
                "Zoë 007\t0,5 1709294400000\n007 7\t2 1709294401000\n",
                "# time src dst weight\n1709294400 Zoë 007 .5\n1.709294401e9 007 7 2e0\n",
                ",Time Stamp,TARGET,source_id,Weight\n0,2024-03-01 12:00:00,\"007\", \"Zoë\",0.5\n1,2024-03-01T13:00:01+01:00,7,007,2\n",
                """
                // a remark
                {"time": "2024-03-01T12:00:00Z", "src": "Zoë", "dst": "007", "weight": 0.5}

                {"ts": 1709294401, "op": "ADD_EDGE", "source": "007", "target": 7, "weight": 2, "label": null}
                """,
                """
                [ {"time": 1709294400000000, "src": "Zoë", "dst": "007", "weight": 0.5},
                  {"time": 1709294401000999, "src": "007", "dst": 7, "weight": "2"} ]
                """);
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void everySpellingGivesTheSameActivities(String text) {
        assertThat(read(text)).isEqualTo(TWO);
        assertThat(problems).isEmpty();
    }

    @Test
    void readsUtf16AndGzipOfSeveralMembers() throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        for (String part : CLEAN.split("(?<=\n)")) {
            try (OutputStream member = new GZIPOutputStream(zipped)) {
                member.write(part.getBytes(UTF_8));
            }
        }
        for (byte[] bytes : List.of(
                CLEAN.getBytes(StandardCharsets.UTF_16),
                CLEAN.getBytes(StandardCharsets.UTF_16LE),
                zipped.toByteArray())) {
            assertThat(read(bytes, ReadOptions.DEFAULTS, KnownTimes.NONE)).isEqualTo(TWO);
        }
        assertThatThrownBy(() -> read(
                        Arrays.copyOf(zipped.toByteArray(), zipped.size() - 12), ReadOptions.DEFAULTS, KnownTimes.NONE))
                .hasMessageContaining("check that the file is whole");
    }

    @Test
    void otherColumnsBecomeTypedProperties() {
        assertThat(read("from,to,zip,n,x,ok,none\na,b,01234,-7,1.5,TRUE,\n")
                        .get(0)
                        .properties())
                .isEqualTo(Map.of("zip", "01234", "n", -7L, "x", 1.5, "ok", true));
        assertThat(read("{\"src\":\"a\",\"op\":\"update_vertex\",\"age\":3,\"properties\":{\"gone\":null,\"n\":\"1\"}}")
                        .get(0)
                        .properties())
                .containsOnly(Map.entry("age", 3L), Map.entry("n", "1"), new AbstractMap.SimpleEntry<>("gone", null));
    }

    @Test
    void dataIsNotMistakenForCommentsOrAHeader() {
        assertThat(read("#java,#flink,1\n#flink,#kafka,2\n# a comment, with, commas\n"))
                .extracting(Activity::src)
                .containsExactly("#java", "#flink");
        assertThat(read("source1 target1\nsource2 target2\n")).hasSize(2);
        assertThat(read("Room 1\tRoom 2\nRoom 2\tRoom 3\n"))
                .extracting(Activity::dst)
                .containsExactly("Room 2", "Room 3");
        assertThat(read("apple,pear\nhead,tail\nsun,moon\n#_a,b\n"))
                .extracting(Activity::src)
                .containsExactly("apple", "head", "sun", "#_a");
        assertThat(read("src,dst,candidate,response_time\na,b,c,35\n").get(0).properties())
                .containsOnlyKeys("candidate", "response_time");
        assertThat(read("head tail 5\ntail head 6\nx y 7\n")).hasSize(3);
        assertThat(read("New York,Los Angeles\nSan Jose,El Paso\n"))
                .extracting(Activity::dst)
                .containsExactly("Los Angeles", "El Paso");
    }

    @Test
    void anIntervalEndsBeforeTheNextStartsInAnyRowOrder() {
        assertThat(read("src,dst,time,until\na,b,5,\na,b,1,5\n"))
                .containsExactly(
                        Activity.edge(5, Op.ADD_EDGE, "a", "b"),
                        Activity.edge(1, Op.ADD_EDGE, "a", "b"),
                        Activity.edge(5, Op.REMOVE_EDGE, "a", "b").withSeq(-1));
    }

    @Test
    void followsColumnsMapFormatAndZone() {
        String paris = "--time-format dd/MM/yyyy HH:mm --timezone Europe/Paris";
        byte[] text = "when,junk,caller,callee\n01/03/2024 13:00,x,a,b\n".getBytes(UTF_8);
        Activity call = Activity.edge(NOON, Op.ADD_EDGE, "a", "b");
        assertThat(read(text, Reading.options(paris + " --columns time,-,src,dst"), KnownTimes.NONE))
                .containsExactly(call);
        assertThat(read(text, Reading.options(paris + " --map src=Caller --map dst=callee"), KnownTimes.NONE))
                .containsExactly(call.withProperties(Map.of("junk", "x")));
    }

    @Test
    void theGraphsUnitAppliesWhereItFitsBetter() {
        byte[] small = "a b 5000\n".getBytes(UTF_8);
        assertThat(read(small, ReadOptions.DEFAULTS, new KnownTimes(TimeScale.SECONDS, 4_000_000))
                        .get(0)
                        .time())
                .isEqualTo(5_000_000);
        assertThat(read(("a b " + NOON).getBytes(UTF_8), ReadOptions.DEFAULTS, new KnownTimes(TimeScale.SECONDS, NOON))
                        .get(0)
                        .time())
                .isEqualTo(NOON);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            quoteCharacter = '`',
            value = {
                "a b 1/c d/e f 3 ~ line 2: it has 2 cells",
                "# note//a,b,1/c,,2 ~ line 4: dst is empty",
                "a b 1 5/c d NaN 6 ~ line 2: the weight 'NaN'",
                "src;dst;weight/a;b;1,234 ~ line 2: the weight '1,234'",
                "a b 1709294400/c d 1709294401/e f 1709294402000 ~ line 3: the time '1709294402000' is unlike",
                "src,dst,time/a,b,noon ~ --time-format",
                "% asym dynamic/1 2 3 4 ~ +1 or -1",
                "src,dst,time/a,b,45364.4166 ~ a spreadsheet's days",
                "src,dst,op/a,b,link ~ line 2: 'link' is not an operation",
                "src,dst,time,until/a,b,5,4 ~ until is before",
                "{\"src\":\"a\",\"dst\":\"b\"}/{\"src\":\"a\" ~ line 2: it is not valid JSON",
                "{\"src\":\"a\",\"dst\":\"b\",\"label\":[\"x\"]} ~ label takes one value",
                "{\"src\":\"a\",\"op\":\"remove_vertex\",\"label\":\"Person\"} ~ leave out the label",
                "{\"src\":\"a\",\"dst\":\"b\",\"time\":1}/{\"src\":\"a\",\"dst\":\"b\"} ~ line 2: it has no time"
            })
    void aBadRowIsReportedWithItsLine(String lines, String message) {
        read(lines.replace('/', '\n'));
        assertThat(problems)
                .singleElement()
                .asString()
                .startsWith("standard input, line ")
                .contains(message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            quoteCharacter = '`',
            value = {
                "a b 0.5/c d 0.25 ~ --columns src,dst,weight",
                "1709294400 1 2/1709294401 2 3 ~ --columns time,src,dst",
                "caller,callee,n/a,b,1 ~ --map src=HEADER",
                "src,dst,sent/a,b,2024-03-01 ~ --map time=",
                "1 2 3 4 5 ~ --columns",
                "src,dst,start,end_date/a,b,2024-03-01,2024-04-01 ~ --map time=",
                "{\"src\":\"a\",\"dst\":\"b\",\"created\":\"2024-03-01\"} ~ 'created' looks like times",
                "a\tb\t1/\"Weird Al\tc\t2/d\te\t3/size 12\"\tf\t4/g\th\t5 ~ line 2 has a quote",
                "%%MatrixMarket matrix array real general/1 1/5 ~ coordinate form",
                "%%MatrixMarket matrix coordinate pattern general/2 2 2/1 2 ~ declares 2 entries",
                "src,dst,time/a,b,25.03.24 ~ --date-order",
                "src,dst,time/a,b,20240301120000 ~ --time-format yyyyMMddHHmmss",
                "follower,followee/ann,bob ~ --no-header",
                "von,nach/u1,u2/u3,u4/u5,u6 ~ may be a header",
                "a b 5/a c 1/a d 5/a e 3/a f 1/a g 5/a h 3/a i 5/a j 1/a k 3/a l 5/a m 1 ~ looks like weights",
                "a/b ~ --delimiter",
                "src,dst/a,b/\"c\"d,e ~ line 3 has a stray"
            })
    void anAmbiguousFileIsRefusedWithTheFlagThatResolvesIt(String lines, String message) {
        assertThatThrownBy(() -> read(lines.replace('/', '\n')))
                .isInstanceOfSatisfying(
                        BadInputException.class,
                        refusal -> assertThat(refusal.message().spell(Spelling.COMMAND_LINE))
                                .contains(message));
    }

    @Test
    void anUnclosedQuoteDoesNotSwallowTheRest() {
        assertThatThrownBy(() -> read("src,dst\na,\"b\nc,d\ne,f\n"))
                .hasMessageContaining("line 2 has a stray or unclosed quote");
    }

    @Test
    void anOverlongLineIsRefused() {
        assertThatThrownBy(() -> read("a b\n" + "x".repeat(2 * BoundedLineReader.MAX_ROW_CHARS)))
                .hasMessageContaining("line 2 has over");
    }

    private List<Activity> read(String text) {
        return read(text.getBytes(UTF_8), ReadOptions.DEFAULTS, KnownTimes.NONE);
    }

    private List<Activity> read(byte[] bytes, ReadOptions options, KnownTimes known) {
        Reading reading = Reading.of(bytes, options, known);
        problems.addAll(reading.problems);
        return reading.activities;
    }
}
