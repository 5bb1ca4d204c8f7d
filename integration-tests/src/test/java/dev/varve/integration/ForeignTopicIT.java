package dev.varve.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.commit.StreamCounts;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Topics that were not made for Varve, through the command. */
@Timeout(180)
class ForeignTopicIT {
    private LiveGraph live;

    @BeforeEach
    void makeTopic(@TempDir Path folder) {
        live = new LiveGraph(folder);
    }

    @Test
    void aNewTopicIsAskedAboutAndAKnownOneIsWarnedOf() {
        send(
                "{'payer':{'id':1},'to':[1,2],'ts_ms':1704067200000}",
                null,
                "{'payer':{'id':2},'to':[],'ts_ms':1704067201000}");
        assertRefused("none of the next records", "--map", "dst=to");
        assertRefused("--map time=ts_ms", "--map", "src=payer.id");
        assertRefused("'amount'", "--map", "src=payer.id", "--map", "time=ts_ms", "--map", "weight=amount");

        Object[] flags = {"--map", "src=payer.id", "--map", "time=ts_ms", "--src-label", "Payer", "--dst-label", "Shop"
        };
        Varve.Outcome dryRun = Varve.run(Stream.concat(
                        Stream.of(
                                "ingest",
                                "--dry-run",
                                "--bootstrap-servers",
                                live.kafka.servers(),
                                "--topic",
                                live.topic),
                        Stream.of(flags))
                .toArray());
        assertThat(dryRun.out())
                .startsWith(
                        "{\"time\":\"2024-01-01T00:00:00Z\",\"op\":\"add_edge\",\"src\":\"Payer:1\",\"dst\":\"Shop:1\"}");
        assertThat(dryRun.err()).contains("1 would give activities, 2 would be skipped", "time='ts_ms'");
        assertThat(live.folder).doesNotExist();

        assertThat(ingest(flags))
                .contains("Ingested 5 activities", "rejected 0", "Skipped 2 tombstones")
                .doesNotContain("Warning");
        assertThat(rows("--where-vertex", "'Payer' IN labels OR 'Shop' IN labels"))
                .containsExactly("Payer:1,Shop:1,,1", "Payer:1,Shop:2,,1");

        send("{'src':'x','dst':'y','created':'2024-01-02'}");
        assertThat(ingest())
                .contains(
                        "Ingested 1 activity",
                        "Warning: records of",
                        "--map time=created",
                        "Warning: the graph ran from");
        assertThat(live.stream().counts())
                .isEqualTo(new StreamCounts(6, live.stream().counts().late(), 0, 2));
    }

    @Test
    void changeEventsAndIntervalsEndEdges() {
        String event = "{'op':'%s','before':%s,'after':%s,'source':{'ts_ms':170406720%d000}}";
        String ab = "{'fan':'a','star':'b'}";
        send(
                event.formatted("c", null, ab, 1),
                event.formatted("u", ab, "{'fan':'b','star':'a'}", 2),
                event.formatted("c", null, "{'fan':'c','star':'d','until':'2024-01-01T00:00:05Z'}", 3),
                event.formatted("c", null, "{'fan':'e','star':'f','until':'2024-01-01T00:00:03Z'}", 3),
                event.formatted("d", ab, null, 4),
                null);
        assertThat(ingest(
                        "--envelope",
                        "debezium",
                        "--map",
                        "src=fan",
                        "--map",
                        "dst=star",
                        "--undirected",
                        "--max-out-of-order",
                        "0s"))
                .contains("0 of them late", "rejected 0");
        assertThat(Varve.run("stats", "--graph", live.folder, "--every", "1s").rows())
                .map(row -> row.substring(row.lastIndexOf(',') + 1))
                .containsExactly("1", "1", "2", "1", "0");
        assertThat(TimeScale.DATES.format(live.stream().position().sealed())).isEqualTo("2024-01-01T00:00:04Z");
    }

    private void assertRefused(String advice, Object... flags) {
        Varve.Outcome outcome = Varve.run(live.command(
                Stream.concat(Stream.of("--until-end"), Stream.of(flags)).toArray()));
        assertThat(outcome.exit()).as(outcome.err()).isEqualTo(2);
        assertThat(outcome.err()).contains(advice, "Nothing was consumed");
        assertThat(live.folder).doesNotExist();
    }

    private String ingest(Object... flags) {
        Varve.Outcome outcome = Varve.run(live.command(
                Stream.concat(Stream.of("--until-end"), Stream.of(flags)).toArray()));
        assertThat(outcome.exit()).as(outcome.err()).isZero();
        return outcome.err();
    }

    private List<String> rows(String... flags) {
        return Varve.run(Stream.concat(Stream.of("export", "--graph", live.folder), Stream.of(flags))
                        .toArray())
                .rows()
                .stream()
                .map(row -> row.substring(row.indexOf(',') + 1))
                .toList();
    }

    /** An apostrophe stands for a quote, and null for a tombstone. */
    private void send(String... values) {
        Stream.of(values)
                .forEach(value -> live.sendRaw(
                        0, value == null ? null : value.replace('\'', '"').getBytes(UTF_8)));
    }
}
