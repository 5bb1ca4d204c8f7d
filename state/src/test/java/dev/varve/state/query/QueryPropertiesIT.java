package dev.varve.state.query;

import static dev.varve.state.query.NaiveRows.counts;
import static dev.varve.state.query.NaiveRows.edges;
import static dev.varve.state.query.NaiveRows.plain;
import static dev.varve.state.query.NaiveRows.tallies;
import static dev.varve.state.query.NaiveRows.timeless;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.SnapshotEdge;
import dev.varve.state.SnapshotSize;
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
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** Compares every query with a naive replay: before and after compaction, in any layout, and with late activities. */
class QueryPropertiesIT {

    private Random random;
    private List<Activity> history;
    private boolean directed;
    private Snapshots snapshots;
    private Snapshots seenFrom;
    private StoreView graph;
    private GraphQueries queries;
    /** Whatever the oracle leaves open, such as which of two equal paths, must still not depend on the layout. */
    private List<Object> choices;

    @Property(seed = "1", tries = 40, shrinking = ShrinkingMode.OFF)
    void answersDoNotDependOnCompaction(
            @ForAll long seed,
            @ForAll boolean isDirected,
            @ForAll VertexOrder order,
            @ForAll @IntRange(min = 1, max = 3) int layouts)
            throws IOException {
        directed = isDirected;
        List<Activity> all = Histories.random(seed, 700, 3 + Math.floorMod(seed, 25));
        // The late ones leave the first groups alone, so that later bases are both used and passed over.
        Map<Boolean, List<Activity>> late = IntStream.range(0, all.size())
                .boxed()
                .collect(Collectors.partitioningBy(
                        i -> i >= 500 && all.get(i).time() > Math.floorMod(seed, 70_000) - 30_000,
                        Collectors.mapping(all::get, Collectors.toList())));
        GroupSettings settings = new GroupSettings(5, (layouts & 1) != 0, (layouts & 2) != 0, order, 40);
        history = new ArrayList<>();
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            Store store = Store.at(folder.path());
            for (List<Activity> part : List.of(late.get(false), late.get(true))) {
                try (StoreImport adding = store.startImport(directed)) {
                    part.forEach(adding::add);
                    adding.commit(TimeScale.MILLIS);
                }
                history.addAll(part);
                List<Object> before = check(store.latest(), seed);
                assertThat(Compaction.run(store, settings)).isTrue();
                assertThat(store.latest().manifest().groups()).hasSizeGreaterThan(2);
                assertThat(store.latest().manifest().segments()).isEmpty();
                assertThat(check(store.latest(), seed)).isEqualTo(before);
            }
        }
    }

    private List<Object> check(StoreView view, long seed) {
        graph = view;
        random = new Random(seed);
        choices = new ArrayList<>();
        assertThat(view.activities()).isEqualTo(history.size());
        for (int round = 0; round < 5; round++) {
            snapshots = Histories.snapshots(random.nextLong(), 1 + random.nextInt(3));
            // Labels and a window can be given through the public API.
            boolean plain = snapshots.view().isPlain() && snapshots.periods().isEmpty();
            queries = plain ? GraphQueries.of(view) : GraphQueries.of(view).narrowedLike(snapshots);
            seenFrom = plain ? null : snapshots;
            List<NaiveSnapshot> naive = IntStream.range(0, snapshots.size())
                    .mapToObj(i -> NaiveSnapshot.of(history, directed, snapshots, i))
                    .toList();
            checkStates(naive);
            checkTraversals(naive);
            checkDiff(naive);
            checkLog();
            if (round > 2) {
                checkDistances();
            }
        }
        return choices;
    }

    private void checkStates(List<NaiveSnapshot> naive) {
        List<VertexState> vertices = each(
                naive,
                (time, snapshot) -> snapshot.vertices().entrySet().stream()
                        .map(v -> new VertexState(time, v.getKey(), v.getValue(), snapshot.labelsOf(v.getKey()))));
        List<EdgeState> edges = each(naive, NaiveRows::edges);
        String id = anyId();
        String other = anyId();
        Object value = List.of("red", 7L, -0.5, true, "").get(random.nextInt(5));
        assertRows(rows -> queries.vertices(snapshots, rows), vertices.stream());
        assertRows(rows -> queries.edges(snapshots, rows), edges.stream());
        assertRows(rows -> graph.edges(snapshots, rows), edges.stream().map(NaiveRows::plain));
        assertRows(
                rows -> graph.sizes(snapshots, rows),
                each(
                        naive,
                        (time, s) -> Stream.of(new SnapshotSize(
                                time, s.vertices().size(), s.edges().size())))
                        .stream());
        assertRows(
                rows -> queries.vertex(id, snapshots, rows),
                vertices.stream().filter(vertex -> vertex.id().equals(id)));
        assertRows(
                rows -> queries.edge(id, other, snapshots, rows),
                edges.stream().filter(edge -> joins(edge.src(), edge.dst(), id, other)));
        assertRows(
                rows -> queries.findVertices("p1", value.toString(), snapshots, rows),
                vertices.stream().filter(v -> holds(v.properties().get("p1"), value)));
        assertRows(
                rows -> queries.findEdges("p1", value, snapshots, rows),
                edges.stream().filter(e -> holds(e.properties().get("p1"), value)));
        choices.add(graph.versions(id, snapshots));
    }

    private static boolean holds(Object property, Object value) {
        return property instanceof List<?> list ? list.contains(value) : value.equals(property);
    }

    private void checkTraversals(List<NaiveSnapshot> naive) {
        String id = anyId();
        String target = anyId();
        int hops = random.nextInt(4);
        Direction direction = Direction.values()[random.nextInt(3)];
        assertRows(
                rows -> queries.neighbors(id, hops, direction, snapshots, rows),
                each(
                        naive,
                        (time, s) -> near(s, id, direction).entrySet().stream()
                                .filter(v -> v.getValue() > 0 && v.getValue() <= hops)
                                .sorted(Map.Entry.comparingByValue())
                                .map(v -> new Neighbor(time, v.getKey(), v.getValue())))
                        .stream());
        assertRows(
                rows -> queries.egonet(id, hops, snapshots, rows),
                each(naive, (time, s) -> {
                            Map<String, Integer> ego = near(s, id, Direction.BOTH);
                            return edges(time, s)
                                    .filter(e -> ego.getOrDefault(e.src(), 99) <= hops
                                            && ego.getOrDefault(e.dst(), 99) <= hops)
                                    .map(NaiveRows::plain);
                        })
                        .stream());
        Set<String> left = Stream.generate(this::anyId).limit(4).collect(Collectors.toSet());
        Set<String> right = Stream.generate(this::anyId).limit(6).collect(Collectors.toSet());
        List<SnapshotEdge> edges = each(naive, (time, s) -> edges(time, s).map(NaiveRows::plain));
        assertRows(
                rows -> queries.subgraph(right, snapshots, rows),
                edges.stream().filter(e -> right.contains(e.src()) && right.contains(e.dst())));
        assertRows(
                rows -> queries.crossEdges(left, right, snapshots, rows),
                edges.stream()
                        .filter(e -> (left.contains(e.src()) && right.contains(e.dst()))
                                || (right.contains(e.src()) && left.contains(e.dst()))));

        List<Route> routes = new ArrayList<>();
        queries.path(id, target, 2 * hops, snapshots, routes::add);
        assertThat(routes.stream().map(route -> route.time() + " " + route.hops()))
                .containsExactlyElementsOf(each(
                        naive,
                        (time, s) -> Stream.ofNullable(
                                        near(s, id, Direction.OUT).get(target))
                                .filter(found -> found <= 2 * hops)
                                .map(found -> time + " " + found)));
        for (Route route : routes) {
            assertThat(route.vertices()).startsWith(id).endsWith(target);
            IntStream.range(0, route.hops())
                    .forEach(i -> assertThat(edges)
                            .anyMatch(e -> e.time() == route.time()
                                    && joins(
                                            e.src(),
                                            e.dst(),
                                            route.vertices().get(i),
                                            route.vertices().get(i + 1))));
        }
        choices.add(routes);
    }

    /** Applied to one snapshot, the differences must give the other, and none may be redundant. */
    private void checkDiff(List<NaiveSnapshot> naive) {
        int from = random.nextInt(naive.size());
        int to = random.nextInt(naive.size());
        Set<Object> state = timeless(naive.get(from));
        Span window = snapshots.window().orElse(null);
        queries.diff(snapshots.time(from), snapshots.time(to), snapshots.labels(), window, difference -> {
            List<Optional<?>> sides = difference instanceof Difference.OfEdge edge
                    ? Stream.of(edge.before(), edge.after())
                            .<Optional<?>>map(side -> side.map(
                                    e -> new EdgeState(0, e.src(), e.dst(), e.label(), e.weight(), e.properties())))
                            .toList()
                    : Stream.of(((Difference.OfVertex) difference).before(), ((Difference.OfVertex) difference).after())
                            .<Optional<?>>map(
                                    side -> side.map(v -> new VertexState(0, v.id(), v.properties(), v.labels())))
                            .toList();
            assertThat(sides.get(0)).isNotEqualTo(sides.get(1));
            sides.get(0).ifPresent(old -> assertThat(state.remove(old)).isTrue());
            sides.get(1).ifPresent(now -> assertThat(state.add(now)).isTrue());
        });
        assertThat(state).isEqualTo(timeless(naive.get(to)));
    }

    private void checkLog() {
        TimeRange range =
                new TimeRange(snapshots.time(0) - random.nextInt(20_000), snapshots.last(), snapshots.labels());
        Snapshots ends = seenFrom != null ? seenFrom : Snapshots.at(range.to()).withLabels(range.labels());
        Predicate<Activity> counted = IntStream.range(0, ends.size())
                .mapToObj(i -> NaiveSnapshot.counted(history, directed, ends, i)
                        .and(a -> !ends.view().filtersState()
                                || (a.time() > ends.windowStart(i) && a.time() <= ends.time(i))))
                .reduce(Predicate::or)
                .orElseThrow();
        List<Activity> inRange = history.stream()
                .filter(a -> a.time() >= range.from() && a.time() <= range.to() && counted.test(a))
                .map(a -> !directed && a.op().isEdge() && NaiveSnapshot.ID_ORDER.compare(a.src(), a.dst()) > 0
                        ? new Activity(
                                a.time(), a.op(), a.dst(), a.src(), a.label(), a.weight(), a.properties(), a.seq())
                        : a)
                .toList();
        List<Activity> changes = new ArrayList<>();
        queries.changes(range, changes::add);
        assertThat(counts(changes.stream())).isEqualTo(counts(inRange.stream()));
        Snapshots end = Snapshots.at(range.to());
        assertThat(NaiveSnapshot.of(changes, directed, end, 0))
                .as("ties keep their effect")
                .isEqualTo(NaiveSnapshot.of(inRange, directed, end, 0));
        assertThat(changes)
                .isSortedAccordingTo(Comparator.comparingLong(Activity::time).thenComparingLong(Activity::seq));
        assertRows(
                rows -> new ActivityLog(graph.numbered(), range, ends, 20_000).inOrder(List.of(range.region()), rows),
                changes.stream());
        choices.add(changes);

        String id = anyId();
        String other = anyId();
        assertRows(
                rows -> queries.history(id, range, rows),
                changes.stream().filter(a -> a.src().equals(id) || a.dst().equals(id)));
        assertRows(
                rows -> queries.history(id, other, range, rows),
                changes.stream().filter(a -> joins(a.src(), a.dst(), id, other)));
        assertRows(
                rows -> queries.interactions(range, 2, rows),
                tallies(inRange.stream()
                                .filter(a -> a.op() == Op.ADD_EDGE)
                                .map(a -> new NaiveSnapshot.Key(a.src(), a.dst(), "")))
                        .filter(tally -> tally.count() >= 2));
        Comparator<Tally> most = Comparator.comparingLong(tally -> -tally.count());
        assertRows(
                rows -> queries.churn(range, 3, rows),
                Stream.concat(
                        tallies(inRange.stream()
                                        .flatMap(
                                                a -> Stream.of(a.src(), a.dst()).distinct())
                                        .filter(end1 -> !end1.isEmpty())
                                        .map(v -> new NaiveSnapshot.Key(v, "", "")))
                                .sorted(most)
                                .limit(3),
                        tallies(inRange.stream()
                                        .filter(a -> a.op().isEdge())
                                        .map(a -> new NaiveSnapshot.Key(a.src(), a.dst(), a.label())))
                                .sorted(most)
                                .limit(3)));
    }

    /** Activities and windows fall on whole seconds, so looking at each second finds every change. */
    private void checkDistances() {
        String source = anyId();
        String target = Stream.generate(this::anyId)
                .filter(id -> !id.equals(source))
                .findFirst()
                .orElseThrow();
        long from = 1000L * (random.nextInt(100) - 35);
        TimeRange range = new TimeRange(from, from + 30_000, snapshots.labels());
        Snapshots windowed = snapshots.movedTo(
                Snapshots.evenly(31, range.from(), range.to()).times().toArray());
        List<DistanceChange> changes = new ArrayList<>();
        List<Interval> intervals = new ArrayList<>();
        for (int i = 0; i < windowed.size(); i++) {
            OptionalInt hops = Stream.ofNullable(
                            near(NaiveSnapshot.of(history, directed, windowed, i), source, Direction.OUT)
                                    .get(target))
                    .mapToInt(found -> found)
                    .filter(found -> found <= 3)
                    .findFirst();
            OptionalInt last = changes.isEmpty()
                    ? OptionalInt.empty()
                    : changes.get(changes.size() - 1).hops();
            if (changes.isEmpty() || !last.equals(hops)) {
                changes.add(new DistanceChange(windowed.time(i), hops));
            }
            if (hops.isPresent() != last.isPresent()) {
                intervals.add(
                        hops.isPresent()
                                ? new Interval(windowed.time(i), OptionalLong.empty())
                                : new Interval(
                                        intervals.remove(intervals.size() - 1).from(),
                                        OptionalLong.of(windowed.time(i))));
            }
        }
        assertThat(queries.distance(source, target, 3, range, snapshots.window().orElse(null)))
                .isEqualTo(changes);
        assertThat(queries.reachable(
                        source, target, 3, range, snapshots.window().orElse(null)))
                .isEqualTo(intervals);
    }

    private String anyId() {
        return history.get(random.nextInt(history.size())).src();
    }

    private boolean joins(String src, String dst, String from, String to) {
        return (src.equals(from) && dst.equals(to)) || (!directed && src.equals(to) && dst.equals(from));
    }

    private Map<String, Integer> near(NaiveSnapshot snapshot, String start, Direction direction) {
        Map<String, Integer> hops = new TreeMap<>(NaiveSnapshot.ID_ORDER);
        Deque<String> queue = new ArrayDeque<>(snapshot.vertices().containsKey(start) ? List.of(start) : List.of());
        queue.forEach(first -> hops.put(first, 0));
        for (String vertex = queue.poll(); vertex != null; vertex = queue.poll()) {
            for (NaiveSnapshot.Key edge : snapshot.edges().keySet()) {
                String next = edge.src().equals(vertex) && (direction != Direction.IN || !directed)
                        ? edge.dst()
                        : edge.dst().equals(vertex) && (direction != Direction.OUT || !directed) ? edge.src() : start;
                if (hops.putIfAbsent(next, hops.get(vertex) + 1) == null) {
                    queue.add(next);
                }
            }
        }
        return hops;
    }

    private <T> List<T> each(List<NaiveSnapshot> naive, BiFunction<Long, NaiveSnapshot, Stream<T>> rows) {
        return IntStream.range(0, naive.size())
                .boxed()
                .flatMap(i -> rows.apply(snapshots.time(i), naive.get(i)))
                .toList();
    }

    private static <T> void assertRows(Consumer<Consumer<T>> query, Stream<T> right) {
        List<T> rows = new ArrayList<>();
        query.accept(rows::add);
        assertThat(rows).isEqualTo(right.toList());
    }
}
