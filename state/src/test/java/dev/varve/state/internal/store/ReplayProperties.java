package dev.varve.state.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.View;
import dev.varve.state.SnapshotEdge;
import dev.varve.state.SnapshotSize;
import dev.varve.state.VertexVersion;
import dev.varve.state.internal.group.Compaction;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.group.VertexOrder;
import dev.varve.testkit.Histories;
import dev.varve.testkit.NaiveSnapshot;
import dev.varve.testkit.TemporaryFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever way a history reaches the store, it reads as a naive replay does. */
class ReplayProperties {
    private static final Comparator<NaiveSnapshot.Key> EDGE_ORDER = Comparator.comparing(
                    NaiveSnapshot.Key::src, NaiveSnapshot.ID_ORDER)
            .thenComparing(NaiveSnapshot.Key::dst, NaiveSnapshot.ID_ORDER)
            .thenComparing(NaiveSnapshot.Key::label, NaiveSnapshot.ID_ORDER);

    @Property(seed = "1", tries = 100, shrinking = ShrinkingMode.OFF)
    void snapshotsAndVersionsAreThoseOfANaiveReplay(
            @ForAll long seed,
            @ForAll boolean directed,
            @ForAll boolean spills,
            @ForAll @IntRange(min = 1, max = 4) int commits)
            throws IOException {
        List<Activity> history = Histories.random(seed, 600, 3 + Math.floorMod(seed, 20));
        Snapshots snapshots = Histories.snapshots(seed, 70);
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            Store store = Store.at(folder.path());
            for (int i = 0; i < commits; i++) {
                try (StoreImport adding = store.startImport(directed, spills ? 10_000 : 1 << 30)) {
                    history.subList(600 * i / commits, 600 * (i + 1) / commits).forEach(adding::add);
                    adding.commit(TimeScale.MILLIS);
                }
            }
            List<NaiveSnapshot> naive = replay(history, directed, snapshots);
            assertSnapshots(store.latest(), snapshots, naive);
            for (String id : history.stream().map(Activity::src).distinct().toList()) {
                assertThat(store.latest().versions(id, snapshots)).as(id).isEqualTo(versions(id, snapshots, naive));
            }
            assertSnapshots(
                    store.atCommit(1), snapshots, replay(history.subList(0, 600 / commits), directed, snapshots));
        }
    }

    /** Without removals of vertices, edges are replayed in bulk. Whether every contact has a weight decides what a window reads. */
    @Property(seed = "2", tries = 48, shrinking = ShrinkingMode.OFF)
    void aReplayInBulkIsANaiveOne(
            @ForAll long seed,
            @ForAll boolean directed,
            @ForAll boolean compacts,
            @ForAll @IntRange(max = 2) int weights)
            throws IOException {
        Random random = new Random(seed);
        List<Activity> history = Histories.random(seed, 2500, 3 + random.nextInt(60)).stream()
                .filter(a -> a.op() != Op.REMOVE_VERTEX)
                .map(a -> weights == 0 || !a.op().isEdge()
                        ? a
                        : new Activity(
                                a.time(),
                                a.op(),
                                a.src(),
                                a.dst(),
                                a.label(),
                                weights == 1 ? null : (Double) (double) random.nextInt(4),
                                a.properties(),
                                a.seq()))
                .toList();
        Snapshots viewed = Histories.snapshots(seed, 12);
        Snapshots snapshots = random.nextInt(3) == 0 ? viewed : viewed.withView(View.ALL);
        int cut = random.nextBoolean() ? history.size() : history.size() * 3 / 4;
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            Store store = Store.at(folder.path());
            Stores.add(store, directed, history.subList(0, cut));
            if (compacts) {
                Compaction.run(store, new GroupSettings(4, true, true, VertexOrder.DEGREE, 500));
            }
            assertSnapshots(
                    Stores.add(store, directed, history.subList(cut, history.size())),
                    snapshots,
                    replay(history, directed, snapshots));
        }
    }

    /** Near the end of a month, a later snapshot's window of one month may start earlier. */
    @Property(seed = "3", tries = 10, shrinking = ShrinkingMode.OFF)
    void windowsThatStartOutOfOrderAreReplayedAsANaiveReplayDoes(@ForAll long seed) throws IOException {
        long start = TimeScale.DATES.parse("2023-02-28T00:00");
        List<Activity> history = Histories.random(seed, 600, 12).stream()
                .filter(a -> seed % 2 == 0 || a.op() != Op.REMOVE_VERTEX)
                .map(a -> new Activity(
                        start + 1000 * a.time(),
                        a.op(),
                        a.src(),
                        a.dst(),
                        a.label(),
                        a.weight(),
                        a.properties(),
                        a.seq()))
                .toList();
        Snapshots snapshots = Snapshots.evenly(
                        23, TimeScale.DATES.parse("2023-03-27T00:00"), TimeScale.DATES.parse("2023-04-02T00:00"))
                .withWindow(Span.parse("1mo"));
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            assertSnapshots(
                    Stores.add(Store.at(folder.path()), true, history), snapshots, replay(history, true, snapshots));
        }
    }

    @Test
    void aSnapshotAfterABaseHasWhatNothingHasTouchedSince(@TempDir Path folder) {
        long start = TimeScale.DATES.parse("2024-01-01");
        List<Activity> history = new ArrayList<>(List.of(Activity.edge(start, Op.ADD_EDGE, "early", "bird")));
        IntStream.range(0, 5000)
                .forEach(i -> history.add(Activity.edge(start + i, Op.ADD_EDGE, "" + i % 7, "" + i % 5)));
        Store store = Store.at(folder);
        Stores.add(store, true, history);
        Compaction.run(store, new GroupSettings(0.25, true, true, VertexOrder.ID, 500));
        assertThat(store.latest().manifest().groups()).hasSizeGreaterThan(2);
        Snapshots last = Snapshots.at(start + 5000);
        assertSnapshots(store.latest(), last, replay(history, true, last));
    }

    /** Targets have another order within a stripe than the one in which a hub is cut into stripes. */
    @Test
    void aPairThatIsCutBetweenStripesStaysOneEdge(@TempDir Path folder) {
        Random random = new Random(1);
        List<Activity> history = new ArrayList<>();
        for (int target = 0; target < 9000; target++) {
            int count = 7 + random.nextInt(20);
            for (int i = 0; i < count; i++) {
                history.add(Activity.edge(i, i + 1 < count ? Op.ADD_EDGE : Op.REMOVE_EDGE, "hub", "" + target));
            }
        }
        Store store = Store.at(folder);
        Stores.add(store, true, history);
        Compaction.run(store, new GroupSettings(0, true, false, VertexOrder.DEGREE, 1 << 20));
        Snapshots snapshots = Snapshots.at(5, 15, 30);
        assertSnapshots(store.latest(), snapshots, replay(history, true, snapshots));
    }

    @Test
    void aWindowReadsOnlyItsRangeOfTime(@TempDir Path folder) {
        Random random = new Random(1);
        Store store = Store.at(folder);
        Stores.add(
                store,
                true,
                IntStream.range(0, 100_000)
                        .mapToObj(
                                i -> Activity.edge(i, Op.ADD_EDGE, "" + random.nextInt(500), "" + random.nextInt(500)))
                        .toList());
        Compaction.run(store, GroupSettings.DEFAULTS);
        ToLongFunction<Snapshots> bytesRead = snapshots -> {
            StoreView graph = store.latest();
            graph.sizes(snapshots, size -> assertThat(size.edges()).isPositive());
            return graph.numbered().files().stream()
                    .mapToLong(file -> file.segment().bytesRead())
                    .sum();
        };
        assertThat(bytesRead.applyAsLong(Snapshots.at(60_000).withWindow(Span.ofMillis(2000))))
                .isLessThan(bytesRead.applyAsLong(Snapshots.at(60_000)) / 3);
    }

    @Test
    void aHubThatSpansStripesAndAGridOfManyBlocksReadTheSame(@TempDir Path folder) {
        List<Activity> history = new ArrayList<>(Histories.random(5, 3000, 3000));
        for (int i = 0; i < 70_000; i++) {
            history.add(Activity.edge(
                    i % 80 * 1000,
                    i % 7 == 0 ? Op.REMOVE_EDGE : Op.ADD_EDGE,
                    "17",
                    Integer.toString(i % 2 == 0 ? 5 : i % 9000)));
        }
        StoreView graph = Stores.add(Store.at(folder), true, history);
        Snapshots snapshots = Snapshots.at(-1000, 20_000, 50_500, 100_000);
        List<NaiveSnapshot> naive = replay(history, true, snapshots);
        assertSnapshots(graph, snapshots, naive);
        for (String id : List.of("17", "5", "8999")) {
            assertThat(graph.versions(id, snapshots)).isEqualTo(versions(id, snapshots, naive));
        }
    }

    @Test
    void aWindowOfAMonthMayStartEarlierThanThePreviousSnapshots(@TempDir Path folder) {
        List<Activity> history =
                List.of(Activity.edge(TimeScale.DATES.parse("2023-02-28T12:00"), Op.ADD_EDGE, "a", "b"));
        long first = TimeScale.DATES.parse("2023-03-28T23:00");
        long second = TimeScale.DATES.parse("2023-03-29T01:00");
        assertThat(Stores.edges(
                        Stores.add(Store.at(folder), true, history),
                        Snapshots.at(first, second).withWindow(Span.parse("1mo"))))
                .containsExactly(new SnapshotEdge(second, "a", "b", "", 1));
    }

    private static List<NaiveSnapshot> replay(List<Activity> history, boolean directed, Snapshots snapshots) {
        return IntStream.range(0, snapshots.size())
                .mapToObj(i -> NaiveSnapshot.of(history, directed, snapshots, i))
                .toList();
    }

    private static void assertSnapshots(StoreView graph, Snapshots snapshots, List<NaiveSnapshot> naive) {
        List<SnapshotSize> sizes = new ArrayList<>();
        List<SnapshotEdge> edges = new ArrayList<>();
        for (int i = 0; i < snapshots.size(); i++) {
            long time = snapshots.time(i);
            sizes.add(new SnapshotSize(
                    time, naive.get(i).vertices().size(), naive.get(i).edges().size()));
            naive.get(i).edges().entrySet().stream()
                    .sorted(Map.Entry.comparingByKey(EDGE_ORDER))
                    .forEach(edge -> edges.add(new SnapshotEdge(
                            time,
                            edge.getKey().src(),
                            edge.getKey().dst(),
                            edge.getKey().label(),
                            edge.getValue().weight())));
        }
        List<SnapshotSize> counted = new ArrayList<>();
        graph.sizes(snapshots, counted::add);
        assertThat(counted).isEqualTo(sizes);
        assertThat(Stores.edges(graph, snapshots)).isEqualTo(edges);
        List<SnapshotEdge> streamed = new ArrayList<>();
        SnapshotEdges.list(graph.numbered(), snapshots, 0, streamed::add);
        assertThat(streamed).as("with no heap to hold a batch").isEqualTo(edges);
    }

    private static List<VertexVersion> versions(String id, Snapshots snapshots, List<NaiveSnapshot> naive) {
        Map<VertexVersion, List<Long>> served = new LinkedHashMap<>();
        for (int i = 0; i < snapshots.size(); i++) {
            NaiveSnapshot snapshot = naive.get(i);
            List<VertexVersion.Edge> edges = new ArrayList<>();
            snapshot.edges().forEach((key, edge) -> {
                if (key.src().equals(id) || (!snapshot.directed() && key.touches(id))) {
                    edges.add(new VertexVersion.Edge(
                            key.src().equals(id) ? key.dst() : key.src(),
                            key.label(),
                            edge.weight(),
                            edge.properties()));
                }
            });
            edges.sort(Comparator.comparing(edge -> new NaiveSnapshot.Key(id, edge.dst(), edge.label()), EDGE_ORDER));
            if (snapshot.vertices().containsKey(id)) {
                served.computeIfAbsent(
                                new VertexVersion(snapshot.vertices().get(id), edges, List.of(), snapshot.labelsOf(id)),
                                version -> new ArrayList<>())
                        .add(snapshots.time(i));
            }
        }
        return served.entrySet().stream()
                .map(each -> new VertexVersion(
                        each.getKey().properties(),
                        each.getKey().edges(),
                        each.getValue(),
                        each.getKey().labels()))
                .toList();
    }
}
