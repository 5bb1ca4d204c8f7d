package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.formats.mapping.KnownTimes;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.testkit.Mutations;
import java.io.IOException;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Any bytes are either read as activities or refused deliberately, with a one-line message. */
class FuzzProperties {
    private static final List<String> TEXTS = List.of(
            Samples.CSV,
            "sep=;\n# c\nfrom;to;date;until\n\"a;\"\"b\";c;25.03.2024 1:05;26.03.2024\n",
            "1 2 0,5 1709294400\n3 4 1e3 1709294401.5\n",
            "% bip dynamic\n1 2 +1 5\n",
            "%%MatrixMarket matrix coordinate real general\n2 3 1\n1 3 .5\n",
            "id,age\na,3\n",
            "{\"time\":\"Mar 25, 2024 1:05 PM\",\"src\":\"a\",\"dst\":1,\"properties\":{\"k\":null}}\n",
            "[{\"src\":\"a\",\"dst\":\"b\",\"seq\":1,\"w\":[1.5]},\n{}]",
            "{\"op\":\"u\",\"before\":{\"src\":1,\"dst\":[2,3]},\"after\":{\"src\":1,\"dst\":[{\"id\":2}],\"w\":NaN},\"source\":{\"ts_ms\":5}}",
            "Source,Target,Type,timeset\na,b,Undirected,\"<[1, 2]; (3, Infinity]>\"\n",
            "a,b,note\n1,2,\"x \\\"y\\\" z\"\n",
            GraphFilesTest.GRAPHML,
            GraphFilesTest.GEXF,
            GraphFilesTest.GML,
            GraphFilesTest.PAJEK,
            GraphFilesTest.NETWORKX);

    private static final Set<Class<?>> CRASHES = Set.of(
            NullPointerException.class,
            ClassCastException.class,
            IllegalStateException.class,
            NegativeArraySizeException.class,
            NoSuchElementException.class,
            StackOverflowError.class);

    @Property(tries = 5000, seed = "1")
    void mutatedTextIsReadOrRefused(@ForAll long seed) {
        Random random = new Random(seed);
        readOrRefuse(
                Mutations.of(TEXTS.get(random.nextInt(TEXTS.size())).getBytes(UTF_8), random), random.nextInt(4) == 0);
    }

    @Property(tries = 1, seed = "2")
    void mutatedContainersAreReadOrRefused(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        for (byte[] sample : Samples.all()) {
            IntStream.range(0, 100).forEach(i -> readOrRefuse(Mutations.of(sample, random), false));
        }
    }

    @Property(tries = 6000, seed = "3")
    void mutatedTimesAndDurationsAreReadOrRefused(@ForAll long seed, @ForAll TimeScale scale) {
        Random random = new Random(seed);
        String text = new String(
                Mutations.of(
                        List.of("2024-03-01T12:00:00.5+01:00", "1.5e9", "30mo", "2.5h")
                                .get(random.nextInt(4))
                                .getBytes(UTF_8),
                        random),
                UTF_8);
        refusedOrDone(
                () -> assertThat(scale.parse(scale.format(scale.parse(text)))).isEqualTo(scale.parse(text)));
        refusedOrDone(() -> assertThat(Span.parse(text, scale).step(0, 1)).isPositive());
    }

    private static void readOrRefuse(byte[] bytes, boolean vertices) {
        String flags = bytes.length % 4 == 0
                ? "--envelope debezium --src-label A --split dst=, --missing 2 --ids numbers"
                : "";
        Consumer<ActivityFiles> read = vertices
                ? files -> files.readVertices(ActivityFiles.STANDARD_INPUT)
                : files -> files.readActivities(ActivityFiles.STANDARD_INPUT);
        refusedOrDone(() -> Reading.of(bytes, Reading.options(flags), KnownTimes.NONE, read)
                .badRows
                .forEach(FuzzProperties::assertDeliberate));
    }

    private static void refusedOrDone(Runnable work) {
        try {
            work.run();
        } catch (BadInputException refusal) {
            assertDeliberate(refusal);
        }
    }

    /** A refusal may wrap a library's failure on damaged bytes, but never a crash in Varve's own code. */
    private static void assertDeliberate(BadInputException refusal) {
        assertThat(refusal.getMessage()).doesNotContain("\n").endsWith(".");
        for (Throwable cause = refusal; cause != null; cause = cause.getCause()) {
            if (CRASHES.contains(cause.getClass()) || cause instanceof IndexOutOfBoundsException) {
                String thrower = Stream.of(cause.getStackTrace())
                        .map(StackTraceElement::getClassName)
                        .filter(name -> !name.startsWith("java.") && !name.startsWith("jdk."))
                        .findFirst()
                        .orElse("");
                assertThat(thrower).as("the source of %s", cause).doesNotStartWith("dev.varve.");
            }
        }
    }
}
