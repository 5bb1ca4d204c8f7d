package dev.varve.state.internal.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.DuplicateInputException;
import dev.varve.state.internal.commit.Receipt;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.group.Compaction;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.group.GroupTask;
import dev.varve.state.internal.maintenance.Verification;
import dev.varve.state.internal.removal.ActivitySelection;
import dev.varve.state.internal.removal.Erasure;
import dev.varve.state.internal.removal.Revert;
import dev.varve.state.internal.segment.Grid;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Segment;
import dev.varve.state.internal.segment.SegmentBuffer;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.stream.StreamWriter;
import dev.varve.state.query.TimeRange;
import dev.varve.testkit.ObjectStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reverts and erasures beside other writers. */
class RemovalTest {
    private static final Activity SECRET = Activity.edge(5, Op.ADD_EDGE, "ann", "secret");
    private static final Activity PLAIN = Activity.edge(6, Op.ADD_EDGE, "ann", "bob");

    @TempDir
    Path folder;

    private Store store;

    @BeforeEach
    void open() {
        store = Store.at(folder);
    }

    @Test
    void onlyAnImportCanBeRevertedAndOnlyOnce() throws IOException {
        Writes.prepare(store);
        long imported = Stores.add(store, true, List.of(PLAIN)).commit();
        Writes.stream(store, 1);
        long reverting = Revert.of(store, imported).commit();

        for (long other : List.of(2L, 3L, 4L, imported + 1, reverting)) {
            assertThatThrownBy(() -> Revert.of(store, other))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("the latest that are: " + imported + ", 1.");
        }
        assertThat(Revert.of(store, imported)).isEqualTo(new Revert.Outcome(0, 0));
        assertThat(store.latest().commit()).isEqualTo(reverting);
    }

    @Test
    void aClonesFirstCommitIsNotOneImport() {
        Stores.add(Store.at(folder.resolve("a")), true, List.of(PLAIN));
        Store clone = Store.at(folder.resolve("b"));
        Stores.add(Store.at(folder.resolve("a")), true, List.of(SECRET)).copyTo(clone);

        assertThatThrownBy(() -> Revert.of(clone, 1)).hasMessageContaining("not an import");
    }

    @Test
    void aRevertedFileCanBeImportedAgainWithAnotherKindOfTime() {
        List<Receipt> file = List.of(new Receipt("digest", "", 0));
        commit(TimeScale.TICKS, file);
        Revert.of(store, 1);

        assertThat(commit(TimeScale.SECONDS, file).timeScale()).isEqualTo(TimeScale.SECONDS);
        assertThatThrownBy(() -> commit(TimeScale.SECONDS, file)).hasMessageContaining("commit 3 already");
    }

    @Test
    void aRequestsKeyIsStillKnownAfterAnErasureButNoLongerStored() throws IOException {
        List<Receipt> request = List.of(new Receipt("request for secret", "body", 0));
        commit(TimeScale.MILLIS, request);
        Writes.importOnce(store, "fills the chain", 20);
        erase();

        assertThatThrownBy(() -> commit(TimeScale.MILLIS, request)).isInstanceOf(DuplicateInputException.class);
        for (Path file : Stores.files(folder)) {
            assertThat(Files.readString(file, ISO_8859_1)).as(file.toString()).doesNotContain("secret");
        }
    }

    @Test
    void aCompactionThatBeganBeforeAnErasureNeitherCommitsNorLeavesAFile() throws IOException {
        Stores.add(store, true, List.of(SECRET, PLAIN));
        Compaction compaction = new Compaction(store, Compaction.begin(store), GroupSettings.DEFAULTS, false);
        List<GroupTask> tasks = compaction.plan();
        GroupTask.Done first = compaction.write(tasks.get(0));
        erase();

        assertThat(compaction.commit(List.of(first, compaction.write(tasks.get(1)))))
                .isFalse();
        assertThat(store.storage().list("segments")).hasSize(1);
        assertThat(store.latest().activities()).isEqualTo(1);
    }

    @Test
    void anImportWhoseFileAnErasureDeletesJustBeforeItsCommitIsWhole() throws IOException {
        Stores.add(store, true, List.of(SECRET));
        Store remote = Store.named("objects://overtaken" + folder);
        Set<String> before = Set.copyOf(store.storage().list("segments"));
        ObjectStore.STEPS.put("overtaken", () -> {
            boolean published = store.storage().list("segments").stream().anyMatch(name -> !before.contains(name));
            if (published && ObjectStore.STEPS.remove("overtaken") != null) {
                erase();
            }
        });

        StoreView graph = Stores.add(remote, true, List.of(PLAIN));

        assertThat(List.of(graph.manifest().lastErasure(), graph.commit(), graph.activities()))
                .containsExactly(2L, 3L, 1L);
        assertThat(Verification.of(store.storage()).problems()).isEmpty();
    }

    @Test
    void aJobsUncommittedSegmentIsSparedUnlessItHoldsTheVertex() throws IOException {
        Writes.prepare(store);
        Stores.add(store, true, List.of(SECRET));
        String plain = publishUncommitted(PLAIN);
        erase();
        assertThat(store.storage().exists(plain)).isTrue();
        assertThat(new StreamWriter(store.storage(), "run").entry().topic()).isEqualTo("t");

        String secret = publishUncommitted(SECRET);
        erase();
        assertThat(store.storage().exists(secret)).isFalse();
        assertThatThrownBy(new StreamWriter(store.storage(), "run")::entry)
                .hasMessageContaining("an erase has deleted");
    }

    @Test
    void anErasureOfNothingKeepsEarlierCommitsUnlessOneWasReverted() throws IOException {
        Stores.add(store, true, List.of(PLAIN));
        Stores.add(store, true, List.of(PLAIN));
        assertThat(erase().commit()).isZero();
        assertThat(new CommitLog(store.storage()).numbers()).hasSize(2);

        Revert.of(store, Stores.add(store, true, List.of(SECRET)).commit());
        assertThat(erase()).isEqualTo(new Erasure.Outcome(5, 0, List.of()));
        assertThat(new CommitLog(store.storage()).numbers()).containsExactly(5);
    }

    @Test
    void anErasureThatWasCutShortIsFinishedEvenIfItsMarkerIsLost() throws IOException {
        Stores.add(store, true, List.of(SECRET, PLAIN));
        Path first = folder.resolve("commits/000000000001.commit");
        byte[] commit = Files.readAllBytes(first);
        erase();
        Files.write(first, commit);

        assertThat(Erasure.isUnfinished(store.storage())).isTrue();
        assertThat(erase().commit()).isEqualTo(3);
        assertThat(Erasure.isUnfinished(store.storage())).isFalse();
    }

    @Test
    void oneErasureMayRunWholeBetweenAnothersCommitAndItsDeletions() throws IOException {
        Writes.importOnce(store, "a chain", 20);
        Writes.importOnce(store, "of receipts", 20);
        Stores.add(store, true, List.of(SECRET, PLAIN));

        new Erasure(store, new ActivitySelection(OptionalLong.empty(), List.of("bob"), 0, 10))
                .run(committed -> erase());

        assertThat(Writes.contents(store).get(0)).isEqualTo(60L);
        assertThat(Erasure.isUnfinished(store.storage())).isFalse();
    }

    @Test
    void aKilledImportsScratchFilesGoEvenIfNothingIsErased() throws IOException {
        Stores.add(store, true, List.of(PLAIN));
        Path abandoned = Files.createDirectory(folder.resolve("tmp/" + ScratchFolder.PREFIX + "0-dead"));
        Files.createFile(abandoned.resolve("lock"));
        Files.writeString(abandoned.resolve("1"), "secret");

        assertThat(erase().commit()).isZero();
        assertThat(abandoned).doesNotExist();
    }

    @Test
    void removalsRaceWithImportsIngestionCompactionAndReaders() throws Exception {
        Writes.prepare(store);
        long start = store.latest().activities();
        AtomicBoolean erasing = new AtomicBoolean(true);
        AtomicLong added = new AtomicLong();
        ExecutorService threads = Executors.newCachedThreadPool();
        List<Future<?>> others = Stream.<Callable<?>>of(
                        () -> {
                            Stores.add(store, true, List.of(PLAIN));
                            return added.incrementAndGet();
                        },
                        () -> {
                            Writes.stream(
                                    store,
                                    store.latest()
                                            .manifest()
                                            .streams()
                                            .get(0)
                                            .position()
                                            .offset(0));
                            return added.addAndGet(Writes.SEALS);
                        },
                        () -> Compaction.run(store, GroupSettings.DEFAULTS),
                        () -> Stores.edges(store.opened(null), Snapshots.at(100)))
                .<Future<?>>map(work -> threads.submit(() -> repeat(work, erasing)))
                .toList();
        try {
            for (int round = 0; round < 4; round++) {
                Revert.of(store, Stores.add(store, true, List.of(PLAIN, PLAIN)).commit());
                Stores.add(store, true, List.of(SECRET));
                assertThat(erase().activities()).isEqualTo(1);
            }
        } finally {
            erasing.set(false);
            threads.shutdown();
        }
        for (Future<?> other : others) {
            other.get();
        }

        assertThat(Writes.contents(store).get(0)).isEqualTo(start + added.get());
        for (String name : store.storage().list("segments")) {
            assertThat(Segments.of(new Segment(store.storage().open("segments/" + name), 0))
                            .vertices()
                            .find("secret"))
                    .isNegative();
        }
    }

    private static boolean repeat(Callable<?> work, AtomicBoolean running) throws Exception {
        while (running.get()) {
            try {
                work.call();
                Thread.sleep(200);
            } catch (StoreException e) {
                assertThat(e).hasMessageContaining("has just expired");
            }
        }
        return true;
    }

    private Erasure.Outcome erase() {
        return new Erasure(
                        store,
                        new ActivitySelection(
                                OptionalLong.empty(), List.of("secret"), TimeRange.ALL.from(), TimeRange.ALL.to()))
                .run(erasure -> {});
    }

    private StoreView commit(TimeScale scale, List<Receipt> receipts) {
        try (StoreImport adding = store.startImport(true)) {
            adding.add(SECRET);
            return adding.commit(scale, receipts, false);
        }
    }

    private String publishUncommitted(Activity activity) throws IOException {
        SegmentBuffer buffer = new SegmentBuffer(true);
        buffer.add(activity, OrderKey.source(1, 0), 1);
        try (ScratchFolder scratch = store.storage().scratch()) {
            Path file = scratch.newPath();
            buffer.writeTo(file, Grid.forActivities(1));
            return SegmentEntry.publish(store.storage(), file).name();
        }
    }
}
