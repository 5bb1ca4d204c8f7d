package dev.varve.state.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.state.SnapshotEdge;
import dev.varve.state.SnapshotSize;
import dev.varve.testkit.Histories;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommitTest {
    private static final Snapshots END = Snapshots.at(1_000_000);
    private static final List<Activity> FIRST = List.of(Activity.edge(1, Op.ADD_EDGE, "a", "b"));
    private static final List<Activity> SECOND =
            List.of(Activity.edge(2, Op.ADD_EDGE, "b", "c"), Activity.edge(3, Op.ADD_EDGE, "c", "d"));

    @TempDir
    Path folder;

    @Test
    void anEarlierCommitKeepsItsAnswerAfterLateDataChangesThePast() {
        Store store = Store.at(folder);
        Stores.add(store, true, FIRST);
        Stores.add(store, true, List.of(Activity.vertex(1, Op.REMOVE_VERTEX, "b")));
        assertThat(Stores.edges(store.atCommit(1), END)).hasSize(1);
        assertThat(Stores.edges(store.latest(), END)).isEmpty();
        assertThatThrownBy(() -> store.atCommit(3))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("newest is 2");
    }

    @Test
    void anImportThatIsNotCommittedLeavesNoFile() throws IOException {
        Store store = Store.at(folder);
        Stores.add(store, true, FIRST);
        List<Path> before = Stores.files(folder);
        try (StoreImport adding = store.startImport(true, 10_000)) {
            Histories.random(1, 500, 50).forEach(adding::add);
        }
        assertThat(Stores.files(folder)).isEqualTo(before);
    }

    @Test
    void racingImportsAllLand() {
        List<CompletableFuture<Long>> commits = IntStream.range(0, 24)
                .mapToObj(i -> CompletableFuture.supplyAsync(
                        () -> Stores.add(Store.at(folder), true, List.of(Activity.edge(i, Op.ADD_EDGE, "a", "v" + i)))
                                .commit(),
                        work -> new Thread(work).start()))
                .toList();
        assertThat(commits.stream().map(CompletableFuture::join))
                .containsExactlyInAnyOrderElementsOf(
                        LongStream.rangeClosed(1, 24).boxed().toList());
        assertThat(Stores.edges(Store.at(folder).latest(), END)).hasSize(24);
    }

    @Test
    void tiesBetweenImportsGoByTheOrderOfTheirCommits() {
        Store store = Store.at(folder);
        try (StoreImport startedFirst = store.startImport(true)) {
            startedFirst.add(FIRST.get(0).withWeight(2));
            Stores.add(store, true, List.of(FIRST.get(0).withWeight(3)));
            assertThat(Stores.edges(startedFirst.commit(TimeScale.MILLIS), END))
                    .extracting(SnapshotEdge::weight)
                    .containsExactly(2.0);
        }
    }

    @Test
    void refusesAnotherDirectionCountersAmongDatesAndAFolderOfOtherFiles() throws IOException {
        Store store = Store.at(folder.resolve("g"));
        Stores.add(store, true, FIRST);
        List<Path> before = Stores.files(folder);
        assertThatThrownBy(() -> store.startImport(false)).hasMessageContaining("is directed");
        try (StoreImport adding = store.startImport(true)) {
            adding.add(FIRST.get(0));
            assertThatThrownBy(() -> adding.commit(TimeScale.TICKS)).hasMessageContaining("counters");
        }
        assertThatThrownBy(() -> Store.at(folder).startImport(true)).hasMessageContaining("holds other files");
        assertThat(Stores.files(folder)).isEqualTo(before);
    }

    @Test
    void aCommitWithNoActivitiesIsAnEmptyGraph() {
        StoreView graph = Stores.add(Store.at(folder), true, List.of());
        assertThat(graph.firstTime()).isEmpty();
        List<SnapshotSize> sizes = new ArrayList<>();
        graph.sizes(END, sizes::add);
        assertThat(sizes).containsExactly(new SnapshotSize(END.time(0), 0, 0));
    }

    @Test
    void aVertexsVersionsAreReadFromASmallPartOfTheStore() {
        Random random = new Random(1);
        Stores.add(
                Store.at(folder),
                true,
                IntStream.range(0, 1_000_000)
                        .mapToObj(i -> Activity.edge(
                                random.nextInt(1_000_000),
                                Op.ADD_EDGE,
                                "" + random.nextInt(50_000),
                                "" + random.nextInt(50_000)))
                        .toList());
        FaultyStorage storage = new FaultyStorage(folder, -2);
        StoreView graph = new Store(storage).latest();
        assertThat(graph.versions("25000", END)).hasSize(1);
        assertThat(storage.bytesRead.sum()).isLessThan(graph.bytes() / 10);
    }
}
