package dev.varve.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.broker.EmbeddedBroker;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.server.Server;
import dev.varve.server.ServerSettings;
import dev.varve.state.internal.group.Compaction;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.group.VertexOrder;
import dev.varve.state.internal.removal.Erasure;
import dev.varve.testkit.Await;
import dev.varve.testkit.Histories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code erase} and {@code revert} on a graph that is being ingested into and served. */
@Timeout(300)
class ErasureIT {
    /** The id, the label and the properties all hold this text. */
    private static final String MARK = "Qx7secret";

    private static final String PERSON = "~" + MARK;

    @TempDir
    Path home;

    private LiveGraph live;

    @BeforeEach
    void makeTopic() {
        live = new LiveGraph(home);
    }

    @Test
    void noFileKeepsATraceAndTheRunningJobDoesNotBringItBack() throws IOException {
        live.importFirst(
                Stream.concat(Histories.random(1, 600, 20).stream(), ofPerson(-20_000).stream())
                        .toList(),
                true);
        Compaction.run(live.store, new GroupSettings(5, true, true, VertexOrder.BEST, 40));
        Varve.piping(
                        "src,dst,time\nann,bob,never\n" + PERSON + ",bob,never\nann,bob,1970-01-01\n",
                        "import",
                        "-",
                        "--skip-bad-rows",
                        "--graph",
                        live.folder)
                .rows();
        run("revert", "--commit", 3);
        live.sendRandom(600, 0);
        live.send(ofPerson(40_000));
        String changes = live.topic + ".changes";
        try (LiveGraph.Running job = live.start(2, null, live.settings(Duration.ofHours(1), changes));
                Server server = new Server(Map.of("g", live.store), ServerSettings.local(0, null), failure -> {})) {
            live.awaitStored();
            // These wait in the job's state for a seal.
            live.send(ofPerson(200_000));
            live.awaitStored();
            run("continuous", "add", "degree", "--every", "20s");
            run("continuous", "add", "vertex", "--vertex", PERSON, "--every", "20s");
            Await.until(() -> run("continuous", "results", "degree").out().contains(PERSON)
                    && run("continuous", "results", "vertex").out().contains(PERSON));
            assertThat(StoreTraces.of(MARK, live.folder)).contains("checkpoints", "continuous", "segments", "skipped");
            assertThat(StoreTraces.isIndexed("name", MARK, live.folder)).isTrue();

            assertThat(run("erase", "--vertex", PERSON).rows()).containsExactly("9");
            assertThat(run("erase", "--vertex", PERSON, "--yes").err())
                    .contains(
                            "Erased 9 activities",
                            "1 skipped row",
                            "erased vertex: vertex",
                            "cannot reach Kafka (" + live.topic);

            assertThat(StoreTraces.of(MARK, live.folder)).isEmpty();
            assertThat(StoreTraces.isIndexed("name", MARK, live.folder)).isFalse();
            assertThat(StoreTraces.of("ann,bob,never", live.folder)).containsExactly("skipped");
            live.forget(a -> a.src().equals(PERSON) || a.dst().equals(PERSON));
            live.sendRandom(600, 250_000);
            live.awaitStored();
            Await.until(() -> live.stream().position().sealed() > 200_000);
            Await.until(() -> run("continuous", "results", "degree").err().isEmpty());
            assertThat(run("continuous", "results", "degree", "--to", "1970-01-01T00:00:40")
                            .rows())
                    .map(row -> row.replaceFirst(",\\d+$", ""))
                    .isEqualTo(run("run", "degree", "--every", "20s", "--to", "1970-01-01T00:00:40")
                            .rows());
            assertThat(job.notes()).anyMatch(note -> note.contains("erased"));
            assertThat(job.end()).isNotDone();
        }
        try (LiveGraph.Running job = live.start(2)) {
            live.awaitSealed();
        }
        live.assertExact();
        assertThat(StoreTraces.of(MARK, live.folder)).isEmpty();
        assertThat(live.read(changes))
                .map(record -> new String(record.value(), UTF_8))
                .noneMatch(value -> value.contains(MARK) && value.contains("00:03:20"));
    }

    @Test
    void withNothingRunningResultsAreWithdrawnAndThenRevised() throws IOException {
        live.importFirst(Histories.random(1, 300, 10), true);
        live.importFirst(List.of(Activity.edge(50_000, Op.ADD_EDGE, "rare", PERSON)), true);
        live.sendRandom(100, 0);
        live.send(ofPerson(60_000));
        try (StateConsumer consumer = new StateConsumer(live);
                LiveGraph.Running job =
                        live.start(1, null, live.settings(Duration.ofMillis(500), "", consumer.topic))) {
            live.awaitSealed();
            consumer.awaitNewest();
        }
        run("continuous", "add", "degree", "--every", "20s");
        serveUntil(() -> run("continuous", "results", "degree").out().contains("00:01:20Z," + PERSON));

        run("revert", "--commit", 2);
        serveUntil(() -> !run("continuous", "results", "degree").out().contains("rare"));
        assertThat(StoreTraces.of(MARK, live.folder)).contains("checkpoints", "continuous", "segments");
        run("erase", "--vertex", PERSON, "--yes");

        assertThat(StoreTraces.of(MARK, live.folder)).isEmpty();
        Varve.Outcome waiting = run("continuous", "results", "degree");
        assertThat(waiting.err()).contains("withdrawn the rows of 2 snapshots");
        assertThat(waiting.rows()).isNotEmpty().allMatch(row -> row.endsWith(",0"));
        serveUntil(
                () -> run("continuous", "results", "degree", "--last", 1).out().endsWith(",2\n"));
        assertThat(run("verify").err()).doesNotContain("Warning");
        try (StateConsumer consumer = new StateConsumer(live);
                LiveGraph.Running job =
                        live.start(1, null, live.settings(Duration.ofMillis(500), "", consumer.topic))) {
            consumer.awaitNewest();
        }
        assertThat(StoreTraces.of(MARK, live.folder))
                .as("after the job has replayed its state topic")
                .isEmpty();
    }

    @Test
    void aServerFollowsARevertAndTheImportThatReplacesIt() {
        importRows("d,a,2024-01-01\nd,z,2024-01-01\nz,a,2024-01-02T12:00");
        importRows("c,a,2024-01-02T13:00");
        run("continuous", "add", "pagerank", "--every", "1d", "--iterations", 3);
        run("continuous", "add", "bfs", "--source", "d", "--every", "1d");
        run("continuous", "add", "neighbors", "--vertex", "c", "--every", "1h");
        try (Server server = new Server(Map.of("g", live.store), ServerSettings.local(0, null), failure -> {})) {
            Await.until(() -> results("neighbors").size() == 1 && results("bfs").size() == 6);
            run("revert", "--commit", 2);
            importRows("e,a,2024-01-03T12:00");

            Await.until(() -> results("neighbors").isEmpty()
                    && results("bfs").size() == 9
                    && results("pagerank").size() == 9);
            assertThat(results("bfs"))
                    .isEqualTo(run("run", "bfs", "--source", "d", "--every", "1d", "--to", "2024-01-03")
                            .rows());
            assertThat(results("pagerank")).noneMatch(row -> row.contains(",e,"));
        }
    }

    @Test
    void onlyTheSkippedRowsThatNameTheVertexGoAndHeadersStay() throws IOException {
        Path one = Files.writeString(
                home.resolve("one.csv"),
                "src,dst,time,note\n2,5,2024-01-01,\n7,8\n11,12,2024-2-x,2.50\n2,9,never,\"two\nlines\"\n");
        Path two = Files.writeString(home.resolve("two.csv"), "time,dst,src\n2024-01-01,5,6\nbad,20,21\n");
        run("import", one, two, "--skip-bad-rows");

        assertThat(run("erase", "--vertex", 2, "--yes").err()).contains("deleted 1 skipped row");

        Path saved = live.folder
                .resolve("skipped")
                .resolve(live.store.storage().list("skipped").get(0));
        assertThat(Files.readAllLines(saved))
                .filteredOn(line -> !line.startsWith("#"))
                .containsExactly("src,dst,time,note", "7,8", "11,12,2024-2-x,2.50", "time,dst,src", "bad,20,21");
    }

    @Test
    void aDamagedQueryIsNamedAndItsRemovalLetsTheErasureFinish() throws IOException {
        live.importFirst(ofPerson(0), true);
        run("continuous", "add", "stats", "--every", "1d");
        Files.writeString(live.folder.resolve("continuous/stats.query"), "not a definition");

        Varve.Outcome stopped = Varve.run("erase", "--vertex", PERSON, "--yes", "--graph", live.folder);

        assertThat(stopped.exit()).isEqualTo(1);
        assertThat(stopped.err()).contains("run it again", "varve continuous remove stats");
        assertThat(run("verify").err()).contains("has not finished");
        run("continuous", "remove", "stats");
        run("erase", "--vertex", PERSON, "--yes");
        assertThat(run("verify").err()).doesNotContain("Warning");
    }

    @Test
    @Tag("extended")
    void aJobThatAnErasureRestartsWaitsOutAnOutageOfTheBroker() {
        EmbeddedBroker first = new EmbeddedBroker(home.resolve("kafka"), 0, Map.of());
        live = new LiveGraph(first, home);
        live.send(ofPerson(0));
        try (LiveGraph.Running job = live.start(1)) {
            try (first) {
                live.awaitStored();
            }
            run("erase", "--vertex", PERSON, "--yes");
            live.forget(any -> true);
            Await.until(() -> job.notes().stream().anyMatch(note -> note.contains("no Kafka broker")));
            try (EmbeddedBroker second = new EmbeddedBroker(home.resolve("kafka"), first.port(), Map.of())) {
                live.sendRandom(100, 60_000);
                live.awaitSealed();
            }
        }
        live.assertExact();
    }

    @Test
    void itSaysWhatItCannotDo() {
        live.importFirst(ofPerson(0), true);
        live.importFirst(
                List.of(Activity.vertex(5, Op.ADD_VERTEX, "ann").withProperties(Map.of("friends", List.of(PERSON)))),
                true);
        Varve.assertRefused("erase --yes", live.folder, "needs --vertex");
        Varve.assertRefused("erase --from 5 --to 1 --yes", live.folder, "ends before it starts");
        assertThat(run("erase", "--vertex", "nobody", "--yes").err())
                .contains("no activity names 'nobody'", "Nothing was erased");
        assertThat(run("erase", "--vertex", PERSON, "--from", "1970-01-01T01:00:00.001", "--timezone", "+01:00")
                        .rows())
                .containsExactly("0");
        assertThat(run("info", "--commit", 1).rows()).hasSize(1);

        assertThat(run("erase", "--vertex", PERSON, "--yes").err()).contains("as a value of 'friends'");
        Varve.assertRefused("info --commit 2", live.folder, "expired");
    }

    /** Each process is killed a little later after its first write than the one before. */
    @Test
    @Tag("extended")
    void aKilledErasureLeavesAllOrNothingAndTheNextOneFinishes() throws Exception {
        live.importFirst(
                Stream.concat(Histories.random(1, 20_000, 300).stream(), ofPerson(0).stream())
                        .toList(),
                true);
        Compaction.run(live.store, new GroupSettings(5, true, true, VertexOrder.ID, 4000));
        long before = live.stored();
        int killed = 0;
        for (long delay = 0; killed == 0 || Erasure.isUnfinished(live.store.storage()); delay += 400, killed++) {
            Set<String> markers = Set.copyOf(live.store.storage().list("tmp/erasures"));
            Process erase = Varve.process(
                            List.of(Varve.QUICK_START), "erase", "--graph", live.folder, "--vertex", PERSON, "--yes")
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            while (erase.isAlive() && markers.containsAll(live.store.storage().list("tmp/erasures"))) {
                Thread.sleep(5);
            }
            erase.waitFor(delay, TimeUnit.MILLISECONDS);
            erase.destroyForcibly().waitFor();
            assertThat(live.stored()).isIn(before, before - 3);
            run("verify");
        }
        assertThat(killed).isGreaterThan(1);
        assertThat(StoreTraces.of(MARK, live.folder)).isEmpty();
    }

    private static List<Activity> ofPerson(long time) {
        return List.of(
                Activity.vertex(time, Op.ADD_VERTEX, PERSON)
                        .withLabel("label " + MARK)
                        .withProperties(Map.of("name", MARK, "key " + MARK, List.of(MARK))),
                Activity.edge(time, Op.ADD_EDGE, PERSON, "1").withProperties(Map.of("note", "from " + MARK)),
                Activity.edge(time, Op.ADD_EDGE, "2", PERSON));
    }

    private void importRows(String rows) {
        Varve.piping("src,dst,time\n" + rows + "\n", "import", "-", "--graph", live.folder)
                .rows();
    }

    /** Without their revisions. */
    private List<String> results(String query) {
        return run("continuous", "results", query).rows().stream()
                .map(row -> row.replaceFirst(",\\d+$", ""))
                .toList();
    }

    private void serveUntil(BooleanSupplier done) {
        try (Server server = new Server(Map.of("g", live.store), ServerSettings.local(0, null), failure -> {})) {
            Await.until(done::getAsBoolean);
        }
    }

    private Varve.Outcome run(Object... command) {
        Varve.Outcome outcome = Varve.run(Stream.concat(Stream.of(command), Stream.of("--graph", live.folder))
                .toArray());
        assertThat(outcome.exit()).as(outcome.err()).isZero();
        return outcome;
    }
}
