package dev.varve.state.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.group.Compaction;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.group.VertexOrder;
import dev.varve.state.internal.maintenance.Verification;
import dev.varve.state.internal.removal.ActivitySelection;
import dev.varve.state.internal.removal.Erasure;
import dev.varve.state.internal.removal.Revert;
import dev.varve.state.query.EdgeState;
import dev.varve.state.query.GraphQueries;
import dev.varve.state.query.TimeRange;
import dev.varve.state.query.VertexState;
import dev.varve.testkit.Histories;
import dev.varve.testkit.NaiveSnapshot;
import dev.varve.testkit.TemporaryFolder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** After any mix of imports, compactions, reverts and erasures, the store reads as if it had never had what was taken back. */
class RemovalPropertiesIT {
    @Property(seed = "1", tries = 25, shrinking = ShrinkingMode.OFF)
    void theHistoryIsAsThoughTheActivitiesHadNeverBeenCommitted(
            @ForAll long seed, @ForAll boolean directed, @ForAll @IntRange(min = 1, max = 3) int layouts)
            throws IOException {
        Random random = new Random(seed);
        GroupSettings settings = new GroupSettings(5, (layouts & 1) != 0, (layouts & 2) != 0, VertexOrder.BEST, 30);
        NavigableMap<Long, List<Activity>> imports = new TreeMap<>();
        long oldest = 1;
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            Store store = Store.at(folder.path());
            for (int round = 0; round < 4; round++) {
                for (int i = 0; i < 2; i++) {
                    List<Activity> added = new ArrayList<>(Histories.random(random.nextLong(), 120, 8));
                    imports.put(Stores.add(store, directed, added).commit(), added);
                }
                if (random.nextInt(3) > 0) {
                    Compaction.run(store, settings);
                }
                StoreView before = store.latest();
                List<Activity> old = remaining(imports);
                if (random.nextBoolean()) {
                    List<Long> retained = List.copyOf(imports.tailMap(oldest).keySet());
                    long commit = retained.get(random.nextInt(retained.size()));
                    assertThat(Revert.of(store, commit))
                            .isEqualTo(new Revert.Outcome(
                                    before.commit() + 1, imports.remove(commit).size()));
                    assertHolds(store.atCommit(before.commit()), old, random);
                } else {
                    oldest = erase(store, imports, random);
                }
                assertHolds(store.latest(), remaining(imports), random);
                assertThat(Verification.of(store.storage()).problems()).isEmpty();
            }
        }
    }

    /** Returns the oldest commit that is left. */
    private static long erase(Store store, Map<Long, List<Activity>> imports, Random random) throws IOException {
        Activity some = remaining(imports).get(0);
        int kind = random.nextInt(3);
        List<String> ids = kind == 0 ? List.of() : List.of(some.src(), "007");
        long from = kind == 1 || random.nextBoolean() ? TimeRange.ALL.from() : some.time();
        long to = kind == 1 ? TimeRange.ALL.to() : some.time() + random.nextInt(40_000);
        long before = remaining(imports).size();
        imports.values()
                .forEach(added -> added.removeIf(a -> a.time() >= from
                        && a.time() <= to
                        && (ids.isEmpty() || ids.contains(a.src()) || ids.contains(a.dst()))));

        Erasure.Outcome outcome =
                new Erasure(store, new ActivitySelection(OptionalLong.empty(), ids, from, to)).run(erasure -> {});

        imports.values().removeIf(List::isEmpty);
        assertThat(outcome.activities()).isEqualTo(before - remaining(imports).size());
        assertThat(new CommitLog(store.storage()).numbers()).containsExactly(outcome.commit());
        assertThat(store.storage().list("segments"))
                .hasSize((int) store.latest().manifest().files().count());
        return outcome.commit();
    }

    private static void assertHolds(StoreView graph, List<Activity> history, Random random) {
        assertThat(graph.activities()).isEqualTo(history.size());
        List<String> ids = new ArrayList<>();
        GraphQueries.of(graph).ids("", Integer.MAX_VALUE, ids::add);
        assertThat(ids)
                .hasSameElementsAs(history.stream()
                        .flatMap(a -> Stream.of(a.src(), a.dst()))
                        .filter(id -> !id.isEmpty())
                        .toList());
        // One snapshot at a time, so that each starts from its own base.
        for (int i = 0; i < 6; i++) {
            Snapshots one = Histories.snapshots(random.nextLong(), 1);
            NaiveSnapshot naive = NaiveSnapshot.of(history, graph.directed(), one, 0);
            List<Object> found = new ArrayList<>();
            GraphQueries.of(graph).vertices(one, found::add);
            GraphQueries.of(graph).edges(one, found::add);
            List<Object> right = new ArrayList<>();
            naive.vertices()
                    .forEach((id, properties) ->
                            right.add(new VertexState(one.last(), id, properties, naive.labelsOf(id))));
            naive.edges()
                    .forEach((key, edge) -> right.add(new EdgeState(
                            one.last(), key.src(), key.dst(), key.label(), edge.weight(), edge.properties())));
            assertThat(found).containsExactlyInAnyOrderElementsOf(right);
        }
    }

    private static List<Activity> remaining(Map<Long, List<Activity>> imports) {
        return imports.values().stream().flatMap(List::stream).toList();
    }
}
