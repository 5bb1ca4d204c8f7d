package dev.varve.state.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.SnapshotEdge;
import dev.varve.state.SnapshotSize;
import dev.varve.state.VertexVersion;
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
