package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.queries.Query;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.View;
import dev.varve.state.internal.group.Compaction;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.group.VertexOrder;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.state.internal.store.StoreView;
import dev.varve.testkit.Histories;
import dev.varve.testkit.NaiveSnapshot;
import dev.varve.testkit.TemporaryFolder;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Random views, day by day across changes of the clocks, against a naive replay of each local day. */
class LocalCalendarPropertiesIT {
    private static final List<String> CHANGES = List.of(
            "Europe/Oslo 2024-03-31",
            "Europe/Oslo 2024-10-27",
            "America/Sao_Paulo 2018-11-04",
            "Australia/Lord_Howe 2024-04-07");

    @Property(seed = "1", tries = 24, shrinking = ShrinkingMode.OFF)
    void eachPeriodHoldsItsOwnLocalDay(@ForAll long seed, @ForAll boolean directed) throws IOException {
        Random random = new Random(seed);
        String[] change = CHANGES.get(random.nextInt(CHANGES.size())).split(" ");
        ZoneId zone = ZoneId.of(change[0]);
        long origin = LocalDate.parse(change[1]).atStartOfDay(zone).toInstant().toEpochMilli();
        // A second of a random history becomes an hour, so many activities fall exactly on a boundary.
        List<Activity> history = Histories.random(seed, 600, 8).stream()
                .map(a -> new Activity(
                        origin + a.time() * 3600,
                        a.op(),
                        a.src(),
                        a.dst(),
                        a.label(),
                        a.weight(),
                        a.properties(),
                        a.seq()))
                .toList();
        View view = Histories.view(random);
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            Store store = Store.at(folder.path());
            add(store, directed, history.subList(0, 500));
            Compaction.run(store, new GroupSettings(5, true, true, VertexOrder.BEST, 40));
            StoreView graph = add(store, directed, history.subList(500, 600));
            if (random.nextBoolean()) {
                Compaction.run(store, new GroupSettings(5, true, true, VertexOrder.BEST, 40));
                graph = store.latest();
            }

            List<String> right = new ArrayList<>();
            List<Long> midnights = new ArrayList<>();
            LocalDate last =
                    LocalDate.ofInstant(Instant.ofEpochMilli(graph.lastTime().orElseThrow()), zone);
            for (LocalDate day = LocalDate.ofInstant(
                            Instant.ofEpochMilli(graph.firstTime().orElseThrow()), zone);
                    !day.isAfter(last);
                    day = day.plusDays(1)) {
                long start = day.atStartOfDay(zone).toInstant().toEpochMilli();
                long next = day.plusDays(1).atStartOfDay(zone).toInstant().toEpochMilli();
                midnights.add(start);
                NaiveSnapshot.of(
                                history,
                                directed,
                                Snapshots.at(next - 1)
                                        .withWindow(Span.ofMillis(next - start))
                                        .withView(view),
                                0)
                        .edges()
                        .forEach((key, edge) ->
                                right.add(List.of(next - 1, key.src(), key.dst(), key.label(), edge.weight())
                                        .toString()));
            }

            assertThat(with(view, Query.named("export").with("per", "1d").with("timezone", zone.getId()))
                            .list(graph))
                    .map(row -> List.of(
                                    row.getTime("as_of"),
                                    row.getString("src"),
                                    row.getString("dst"),
                                    row.getString("label"),
                                    row.getDouble("weight"))
                            .toString())
                    .containsExactlyInAnyOrderElementsOf(right);
            assertThat(Query.named("stats")
                            .with("every", "1d")
                            .with("timezone", zone.getId())
                            .list(graph))
                    .map(row -> row.getTime("as_of"))
                    .containsSequence(midnights.subList(1, midnights.size()));
        }
    }

    private static Query with(View view, Query plain) {
        Query query = view.labels().isEmpty() ? plain : plain.with("label", view.labels());
        query = view.where() == null ? query : query.with("where", view.where());
        query = view.weightBy() == null ? query : query.with("weight-by", view.weightBy());
        query = view.whereEdge() == null ? query : query.with("where-edge", view.whereEdge());
        return (view.whereVertex() == null ? query : query.with("where-vertex", view.whereVertex()))
                .onWarning(mixedTypes -> {});
    }

    private static StoreView add(Store store, boolean directed, List<Activity> activities) {
        try (StoreImport adding = store.startImport(directed)) {
            activities.forEach(adding::add);
            return adding.commit(TimeScale.MILLIS);
        }
    }
}
