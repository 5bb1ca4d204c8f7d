package dev.varve.state.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.state.SnapshotEdge;
import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.GroupEntry;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.group.Compaction;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.group.VertexOrder;
import dev.varve.state.internal.maintenance.BackgroundMaintenance;
import dev.varve.state.internal.maintenance.ExpireCommits;
import dev.varve.state.internal.maintenance.Verification;
import dev.varve.state.internal.replay.OpenCommit;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.query.Direction;
import dev.varve.state.query.GraphQueries;
import dev.varve.state.query.TimeRange;
import dev.varve.testkit.Await;
import dev.varve.testkit.Histories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompactionIT {
    private static final GroupSettings SMALL = new GroupSettings(5, true, true, VertexOrder.BEST, 100);
    private static final Snapshots TIMES = Snapshots.evenly(12, -30_000, 95_000);
    private static final List<Activity> HISTORY = Histories.random(1, 1000, 15);

    @TempDir
    Path folder;

    private Store store;

    @BeforeEach
    void importHistory() {
        store = Store.at(folder.resolve("g"));
        Stores.add(store, true, HISTORY);
    }

    @Test
    void rewritesOnlyTheGroupsThatNewActivitiesTouch() {
        Compaction.run(store, SMALL);
        List<GroupEntry> before = store.latest().manifest().groups();
        Stores.add(store, true, List.of(Activity.edge(before.get(2).start() + 1, Op.REMOVE_EDGE, "no", "effect")));
        Compaction.run(store, SMALL);
        List<GroupEntry> after = store.latest().manifest().groups();
        assertThat(after).hasSameSizeAs(before).hasSizeGreaterThan(4);
        assertThat(IntStream.range(0, before.size()).filter(i -> !before.get(i).equals(after.get(i))))
                .containsExactly(2);
        long commit = store.latest().commit();
        Compaction.run(store, SMALL);
        assertThat(store.latest().commit()).as("with nothing to do").isEqualTo(commit);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.3, 0.6})
    void basesStayWithinTheRedundancyRatio(double ratio) {
        Stores.add(store, true, Histories.random(2, 5000, 15));
        Compaction.run(store, new GroupSettings(ratio, true, false, VertexOrder.ID, 100));
        List<GroupEntry> groups = store.latest().manifest().groups();
        assertThat(groups.size() > 1).isEqualTo(ratio > 0);
        assertThat(groups.stream()
                        .flatMap(group -> group.base().stream())
                        .mapToLong(base -> base.summary().activities())
                        .sum())
                .isLessThanOrEqualTo((long) (ratio * 6000));
    }

    @Test
    void groupsStayFewAsHistoryGrowsAndRegroupingOutlastsTheExpiryOfItsCommit() throws IOException {
        for (int round = 1; round <= 20; round++) {
            long start = 100_000L * round;
            Stores.add(
                    store,
                    true,
                    IntStream.range(0, 1000)
                            .mapToObj(i -> Activity.edge(start + i, Op.ADD_EDGE, "a", "b"))
                            .toList());
            Compaction.run(store, SMALL);
        }
        assertThat(store.latest().manifest().groups()).hasSizeBetween(10, 60);
        Compaction regrouping = new Compaction(
                store, Compaction.begin(store), new GroupSettings(0, true, false, VertexOrder.ID, 100), true);
        List<SnapshotEdge> right = Stores.edges(Stores.add(store, true, HISTORY.subList(0, 50)), TIMES);
        new ExpireCommits(store.storage()).commitsBefore(Long.MAX_VALUE);
        assertThat(regrouping.commit(
                        regrouping.plan().stream().map(regrouping::write).toList()))
                .isTrue();
        assertThat(store.latest().manifest().groups()).hasSize(1);
        assertThat(Stores.edges(store.latest(), TIMES)).isEqualTo(right);
    }

    @Test
    void aQueryReadsOneGroupInTheCheaperLayout() {
        Random random = new Random(1);
        Store large = Store.at(folder.resolve("large"));
        Stores.add(
                large,
                true,
                IntStream.range(0, 400_000)
                        .mapToObj(
                                i -> Activity.edge(i, Op.ADD_EDGE, "" + random.nextInt(150), "" + random.nextInt(150)))
                        .toList());
        Compaction.run(large, GroupSettings.DEFAULTS);
        int last = large.latest().manifest().groups().size();
        assertThat(last).isGreaterThan(2);
        assertThat(rolesRead(
                        large, queries -> queries.history("7", "8", new TimeRange(340_000, 400_000), activity -> {})))
                .containsExactly("group " + last + ", by vertex");
        assertThat(rolesRead(large, queries -> queries.changes(new TimeRange(399_000, 399_100), activity -> {})))
                .containsExactly("group " + last + ", by time");
        assertThat(rolesRead(
                        large, queries -> queries.neighbors("7", 1, Direction.IN, Snapshots.at(400_000), found -> {})))
                .containsExactly("group " + last + ", base", "group " + last + ", by vertex");
    }

    @Test
    void findReadsOnlyWhatItsIndexPointsTo() {
        Store large = Store.at(folder.resolve("large"));
        StoreView graph = Stores.add(
                large,
                true,
                IntStream.range(0, 600_000)
                        .mapToObj(i -> Activity.edge(i, Op.ADD_EDGE, "" + i / 3, "" + i * 7919L % 200_000)
                                .withProperties(Map.of("n", (long) i)))
                        .toList());
        List<String> found = new ArrayList<>();
        GraphQueries.of(graph).findEdges("n", "3e5", Snapshots.at(600_000), edge -> found.add(edge.src()));
        assertThat(found).containsExactly("100000");
        assertThat(graph.numbered().files().get(0).segment().bytesRead()).isLessThan(graph.bytes() / 20);
    }

    @Test
    void aFailureOfAnyWriteOrDeleteLeavesTheAnswersAndTheRetrySucceeds() throws IOException {
        Compaction.run(store, new GroupSettings(5, true, true, VertexOrder.ID, 300));
        List<SnapshotEdge> right = Stores.edges(Stores.add(store, true, Histories.random(2, 100, 15)), TIMES);
        int faults = 0;
        for (boolean failed = true; failed; faults++) {
            Path place = folder.resolve("copy" + faults);
            Store copy = Store.at(place);
            FaultyStorage storage = new FaultyStorage(place, faults);
            store.latest().copyTo(copy);
            try {
                Compaction.run(new Store(storage), new GroupSettings(5, true, true, VertexOrder.ID, 300));
                new ExpireCommits(storage).commitsBefore(Long.MAX_VALUE);
            } catch (StoreException | IOException e) {
                assertThat(e).hasMessageContaining("No space left");
            }
            failed = storage.hasFailed();
            assertThat(Stores.edges(copy.latest(), TIMES)).isEqualTo(right);
            Compaction.run(copy, SMALL);
            new ExpireCommits(copy.storage()).commitsBefore(Long.MAX_VALUE);
            new ExpireCommits(copy.storage()).deleteOrphans(Long.MAX_VALUE);
            assertThat(Stores.edges(copy.latest(), TIMES)).isEqualTo(right);
            assertThat(Stores.files(place.resolve("segments")))
                    .hasSize((int) copy.latest().manifest().files().count());
        }
        assertThat(faults).isGreaterThan(20);
    }

    @Test
    void importsCompactionsExpiryAndReadersMayRace() {
        AtomicBoolean done = new AtomicBoolean();
        List<CompletableFuture<Void>> others = Stream.<Callable<Object>>of(
                        () -> Compaction.run(store, SMALL), () -> Compaction.run(store, GroupSettings.DEFAULTS),
                        () -> new ExpireCommits(store.storage()).commitsBefore(Long.MAX_VALUE),
                                () -> Stores.edges(store.latest(), TIMES))
                .map(work -> CompletableFuture.runAsync(() -> repeat(work, done), each -> new Thread(each).start()))
                .toList();
        List<Activity> all = new ArrayList<>(HISTORY);
        for (int i = 0; i < 60; i++) {
            all.addAll(Histories.random(10 + i, 10, 15));
            Stores.add(store, true, all.subList(all.size() - 10, all.size()));
        }
        done.set(true);
        others.forEach(CompletableFuture::join);
        assertThat(store.latest().activities()).isEqualTo(all.size());
        assertThat(Stores.edges(store.latest(), TIMES))
                .isEqualTo(Stores.edges(Stores.add(Store.at(folder.resolve("twin")), true, all), TIMES));
    }

    @Test
    void aWriterThatFellBehindExpiryDoesNotCommitIntoAFreedNumber() throws IOException {
        AtomicBoolean overtaken = new AtomicBoolean();
        try (ScratchFolder scratch = store.storage().scratch()) {
            Optional<Manifest> committed = new CommitLog(store.storage()).commitIf(scratch, next -> {
                if (!overtaken.getAndSet(true)) {
                    Stores.add(store, true, HISTORY.subList(0, 1));
                    Stores.add(store, true, HISTORY.subList(1, 2));
                    new ExpireCommits(store.storage()).commitsBefore(Long.MAX_VALUE);
                }
                return Optional.of(next);
            });
            assertThat(committed.map(Manifest::number)).hasValue(4L);
        }
        assertThat(new CommitLog(store.storage()).numbers()).containsExactly(3, 4);
    }

    @Test
    void onANetworkFileSystemAnOldCommitThatWasTheNewestJustNowIsLeftToItsReaders() throws IOException {
        long first = store.latest().manifest().stamp().committedAt();
        Await.until(() -> System.currentTimeMillis() > first);
        Compaction.run(store, SMALL);
        FaultyStorage remote = new FaultyStorage(folder.resolve("g"), -1);
        remote.isRemote = true;
        assertThat(new ExpireCommits(remote).commitsBefore(first + 1)).isEqualTo(new ExpireCommits.Deleted(0, 0));
        assertThat(new ExpireCommits(store.storage()).commitsBefore(first + 1))
                .isEqualTo(new ExpireCommits.Deleted(1, 1));
    }

    @Test
    void expiryKeepsHistoryRecentCommitsYoungOrphansAndOpenReaders() throws IOException {
        StoreView open = store.latest();
        List<SnapshotEdge> right = Stores.edges(open, TIMES);
        Compaction.run(store, SMALL);
        Path stray =
                Files.writeString(folder.resolve("g/segments/" + UUID.randomUUID() + ".segment"), "being committed");
        ExpireCommits expiry = new ExpireCommits(store.storage());
        assertThat(expiry.commitsBefore(0)).isEqualTo(new ExpireCommits.Deleted(0, 0));
        assertThat(expiry.commitsBefore(Long.MAX_VALUE)).isEqualTo(new ExpireCommits.Deleted(1, 1));
        assertThat(expiry.deleteOrphans(System.currentTimeMillis())).isZero();
        assertThat(stray).exists();
        assertThat(Stores.edges(open, TIMES)).isEqualTo(right).isEqualTo(Stores.edges(store.latest(), TIMES));
        assertThatThrownBy(() -> store.atCommit(1)).hasMessageContaining("has expired");
    }

    @Test
    void verifyNamesEachFileWithAFlippedByte() throws IOException {
        Compaction.run(store, new GroupSettings(5, true, true, VertexOrder.DEGREE, 400));
        assertThat(Verification.of(store.storage()).problems()).isEmpty();
        for (Path file : Stores.files(folder)) {
            byte[] whole = Files.readAllBytes(file);
            for (int i = 0; i < whole.length; i += 23) {
                whole[i] ^= 4;
                Files.write(file, whole);
                assertThat(Verification.of(store.storage()).problems())
                        .singleElement()
                        .asString()
                        .contains(file.toString());
                whole[i] ^= 4;
            }
            Files.write(file, whole);
        }
    }

    @Test
    void aCloneSharesFilesStopsAtItsTimeAndIsIndependent() throws IOException {
        Compaction.run(store, SMALL);
        List<Activity> all = Stream.concat(HISTORY.stream(), Histories.random(2, 100, 15).stream())
                .toList();
        List<SnapshotEdge> original = Stores.edges(Stores.add(store, true, all.subList(1000, 1100)), TIMES);
        Store copy = Store.at(folder.resolve("copy"));
        String shared = store.latest()
                .copyTo(copy, 40_500)
                .manifest()
                .groups()
                .get(0)
                .layouts()
                .get(0)
                .name();
        assertThat(Files.isSameFile(folder.resolve("g/" + shared), folder.resolve("copy/" + shared)))
                .isTrue();
        List<Activity> whatIf = Histories.random(3, 100, 15);
        Stores.add(copy, true, whatIf);
        assertThat(Stores.edges(store.latest(), TIMES)).isEqualTo(original);
        assertThatThrownBy(() -> store.latest().copyTo(copy, 0)).hasMessageContaining("already");
        ScratchFolder.deleteTree(folder.resolve("g"));
        Compaction.run(copy, SMALL);
        StoreView twin = Stores.add(
                Store.at(folder.resolve("twin")),
                true,
                Stream.concat(all.stream().filter(a -> a.time() <= 40_500), whatIf.stream())
                        .toList());
        assertThat(Stores.edges(copy.latest(), TIMES)).isEqualTo(Stores.edges(twin, TIMES));
    }

    @Test
    void backgroundMaintenanceCompactsAStoreThatHasGrown() throws InterruptedException {
        StoreView grown = Stores.add(
                store,
                true,
                IntStream.range(0, 1 << 20)
                        .mapToObj(i -> Activity.edge(i, Op.ADD_EDGE, "a", "" + i))
                        .toList());
        List<Exception> failures = new CopyOnWriteArrayList<>();
        try (BackgroundMaintenance maintenance = new BackgroundMaintenance(store, Duration.ofDays(1), failures::add)) {
            for (int commits = 0;
                    commits < 3000 && store.latest().manifest().groups().isEmpty();
                    commits++) {
                maintenance.committed(grown.manifest(), 1);
                Thread.sleep(20);
            }
        }
        assertThat(failures).isEmpty();
        assertThat(store.latest().manifest().segments()).isEmpty();
        assertThat(store.latest().activities()).isEqualTo(grown.activities());
    }

    /** A commit may expire between being found and being read, which the error then says; nothing else may go wrong. */
    private static void repeat(Callable<Object> work, AtomicBoolean done) {
        while (!done.get()) {
            try {
                work.call();
            } catch (Exception e) {
                assertThat(e).hasMessageContaining("expired");
            }
        }
    }

    private static List<String> rolesRead(Store graph, Consumer<GraphQueries> question) {
        StoreView view = graph.latest();
        question.accept(GraphQueries.of(view));
        return view.numbered().files().stream()
                .filter(file -> file.segment().blocksRead() > 0)
                .map(OpenCommit.OpenFile::role)
                .toList();
    }
}
