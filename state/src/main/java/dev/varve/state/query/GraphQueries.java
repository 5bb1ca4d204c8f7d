package dev.varve.state.query;

import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import dev.varve.schemas.Internal;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.state.GraphView;
import dev.varve.state.SnapshotEdge;
import dev.varve.state.internal.replay.MemoryBudget;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.EdgeOwner;
import dev.varve.state.internal.segment.PropertyIndex;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.store.StoreView;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Queries on one commit. Results are ordered by time and then by id. Instances are thread-safe, and cache decoded data
 * between queries while memory allows.
 *
 * <p>An id or label that occurs in no activity causes a {@link BadInputException}.
 */
public final class GraphQueries {
    private final NumberedGraph graph;

    /** Null unless it was set with {@link #narrowedLike}. */
    private final @Nullable Snapshots narrowing;

    private final long memory;

    private GraphQueries(NumberedGraph graph, @Nullable Snapshots narrowing, long memory) {
        this.memory = memory;
        this.graph = graph;
        this.narrowing = narrowing;
    }

    /** The queries on a view's commit. */
    public static GraphQueries of(GraphView view) {
        return new GraphQueries(((StoreView) view).numbered(), null, ((StoreView) view).memory());
    }

    /**
     * A copy whose queries about ranges and pairs of times take their view and windows from some snapshots, and not from
     * their arguments. An activity in a range must count in one of these snapshots.
     */
    @Internal
    public GraphQueries narrowedLike(Snapshots snapshots) {
        return new GraphQueries(graph, snapshots, memory);
    }

    /** The state of a vertex in each snapshot that contains it. */
    public void vertex(String id, Snapshots snapshots, Consumer<VertexState> receiver) {
        scan(snapshots).vertices(set(List.of(id)), receiver);
    }

    /** The edges from one vertex to another, one for each label, in each snapshot that holds any. */
    public void edge(String src, String dst, Snapshots snapshots, Consumer<EdgeState> receiver) {
        scan(snapshots).edges(pair(Region.ALL, src, dst), properties -> true, receiver);
    }

    /** Every vertex of each snapshot. */
    public void vertices(Snapshots snapshots, Consumer<VertexState> receiver) {
        scan(snapshots).vertices(null, receiver);
    }

    /** Every edge of each snapshot, with its properties. All are held in memory; {@link GraphView#edges} streams. */
    @Internal
    public void edges(Snapshots snapshots, Consumer<EdgeState> receiver) {
        scan(snapshots).edges(Region.ALL, properties -> true, receiver);
    }

    /** The vertices with a property of this value. Values are compared as text, so 5, 5.0 and "5" are equal. A list matches if an element does. */
    public void findVertices(String key, Object value, Snapshots snapshots, Consumer<VertexState> receiver) {
        Predicate<Map<String, Object>> matches = matching(key, value);
        scan(snapshots).vertices(candidates(false, key, value), state -> {
            if (matches.test(state.properties())) {
                receiver.accept(state);
            }
        });
    }

    /** The edges with a property of this value, which is compared as in {@link #findVertices}. */
    public void findEdges(String key, Object value, Snapshots snapshots, Consumer<EdgeState> receiver) {
        scan(snapshots).edges(Region.ALL.sources(candidates(true, key, value)), matching(key, value), receiver);
    }

    /** A vertex's own activities and those of its edges in both directions, in the order in which they apply. */
    public void history(String id, TimeRange range, Consumer<Activity> receiver) {
        log(range).ofVertex(graph.vertex(id), receiver);
    }

    /** The activities of the edges from one vertex to another, in the order in which they apply. */
    public void history(String src, String dst, TimeRange range, Consumer<Activity> receiver) {
        log(range).inOrder(List.of(pair(range.region(), src, dst)), receiver);
    }

    /** All activities in a range, ordered so that importing them gives an equal graph. */
    public void changes(TimeRange range, Consumer<Activity> receiver) {
        log(range).inOrder(List.of(range.region()), receiver);
    }

    /** The differences between two snapshots: edges first, then vertices. {@code after} may be the earlier time. */
    public void diff(long before, long after, Consumer<Difference> receiver) {
        diff(before, after, Set.of(), null, receiver);
    }

    /** As {@link #diff(long, long, Consumer)}, with labels and a window (or null) as in {@link Snapshots}. */
    public void diff(
            long before, long after, Set<String> labels, @Nullable Span window, Consumer<Difference> receiver) {
        new SnapshotDiff(graph, before, after, at(labels, window, before, after), new MemoryBudget(memory))
                .run(receiver);
    }

    /** The {@code top} vertices with the most activities, counting those of their edges; then the {@code top} edges. */
    public void churn(TimeRange range, int top, Consumer<Tally> receiver) {
        new ActivityCounter(graph, range, seenFrom(range)).churn(top, new MemoryBudget(memory), receiver);
    }

    /** The vertex pairs with at least {@code minCount} edge additions, whatever their labels. */
    public void interactions(TimeRange range, long minCount, Consumer<Tally> receiver) {
        new ActivityCounter(graph, range, seenFrom(range)).interactions(minCount, receiver);
    }

    /** The other vertices within {@code hops} hops of a vertex, nearest first. */
    public void neighbors(String id, int hops, Direction direction, Snapshots snapshots, Consumer<Neighbor> receiver) {
        int start = graph.vertex(id);
        for (SnapshotTraversal snapshot : SnapshotTraversal.of(graph, snapshots)) {
            snapshot.search(start, hops, direction, (level, depth) -> {
                for (String name : graph.segments().vertices().names(level)) {
                    receiver.accept(new Neighbor(snapshot.time(), name, depth));
                }
            });
        }
    }

    /** Up to {@code limit} ids that start with a prefix and occur in any activity, shortest first. */
    public void ids(String prefix, int limit, Consumer<String> receiver) {
        graph.segments()
                .vertices()
                .startingWith(prefix, limit, graph.segments()::names)
                .forEach(receiver);
    }

    /**
     * Compares a vertex's neighbours at two times. Lists the kept ones, then the added, then the removed.
     *
     * @param labels as for {@link Snapshots#withLabels}
     * @param window as for {@link Snapshots#withWindow}, or null
     */
    public void ties(
            String id, long before, long after, Set<String> labels, @Nullable Span window, Consumer<Tie> receiver) {
        Map<String, Direction> old = directions(id, at(labels, window, before));
        Map<String, Direction> current = directions(id, at(labels, window, after));
        List<Tie> ties = new ArrayList<>();
        current.forEach((other, direction) ->
                ties.add(new Tie(other, direction, old.remove(other) == null ? Tie.Change.ADDED : Tie.Change.KEPT)));
        old.forEach((other, direction) -> ties.add(new Tie(other, direction, Tie.Change.REMOVED)));
        ties.stream().sorted(Comparator.comparing(Tie::change)).forEach(receiver);
    }

    /** All edges among a vertex and the vertices within {@code hops} hops of it, in either direction. */
    public void egonet(String id, int hops, Snapshots snapshots, Consumer<SnapshotEdge> receiver) {
        int ego = graph.vertex(id);
        for (SnapshotTraversal snapshot : SnapshotTraversal.of(graph, snapshots)) {
            BitSet members = Region.setOf(ego);
            snapshot.search(ego, hops, Direction.BOTH, (level, depth) -> level.forEach(members::set));
            snapshot.edgesBetween(members, members, receiver);
        }
    }

    /** All edges among the given vertices. */
    public void subgraph(Collection<String> ids, Snapshots snapshots, Consumer<SnapshotEdge> receiver) {
        crossEdges(ids, ids, snapshots, receiver);
    }

    /** The edges between two sets of vertices, in both directions. */
    public void crossEdges(
            Collection<String> left, Collection<String> right, Snapshots snapshots, Consumer<SnapshotEdge> receiver) {
        BitSet one = set(left);
        BitSet other = set(right);
        SnapshotTraversal.of(graph, snapshots).forEach(snapshot -> snapshot.edgesBetween(one, other, receiver));
    }

    /** A path with the fewest hops, for each snapshot that has a path of at most {@code maxHops} hops. */
    public void path(String source, String target, int maxHops, Snapshots snapshots, Consumer<Route> receiver) {
        int from = graph.vertex(source);
        int to = graph.vertex(target);
        if (from == to) {
            vertex(source, snapshots, state -> receiver.accept(new Route(state.time(), List.of(source))));
            return;
        }
        for (SnapshotTraversal snapshot : SnapshotTraversal.of(graph, snapshots)) {
            BidirectionalSearch.between(snapshot, from, to, maxHops)
                    .map(path -> path.intStream().mapToObj(graph::id).toList())
                    .ifPresent(ids -> receiver.accept(new Route(snapshot.time(), ids)));
        }
    }

    /**
     * The fewest hops from one vertex to another at the start of a range, and at each exact time when it changes.
     *
     * @param window as for {@link Snapshots#withWindow}, but not in months; or null
     */
    public List<DistanceChange> distance(
            String source, String target, int maxHops, TimeRange range, @Nullable Span window) {
        return new TemporalBreadthFirstSearch(
                        graph, at(range.labels(), window, range.from(), range.to()), new MemoryBudget(memory))
                .changes(graph.vertex(source), graph.vertex(target), maxHops);
    }

    /** The intervals in which a path of at most {@code maxHops} hops exists. See {@link #distance} for the window. */
    public List<Interval> reachable(String source, String target, int maxHops, TimeRange range, @Nullable Span window) {
        List<Interval> intervals = new ArrayList<>();
        OptionalLong since = OptionalLong.empty();
        for (DistanceChange change : distance(source, target, maxHops, range, window)) {
            if (change.hops().isEmpty()) {
                since.ifPresent(from -> intervals.add(new Interval(from, OptionalLong.of(change.time()))));
            }
            since = change.hops().isEmpty() ? OptionalLong.empty() : OptionalLong.of(since.orElse(change.time()));
        }
        since.ifPresent(from -> intervals.add(new Interval(from, OptionalLong.empty())));
        return intervals;
    }

    private Snapshots at(Set<String> labels, @Nullable Span window, long... times) {
        return narrowing == null ? Snapshots.at(times).narrowed(labels, window) : narrowing.movedTo(times);
    }

    private ActivityLog log(TimeRange range) {
        return new ActivityLog(graph, range, seenFrom(range), Math.min(2L << 30, MemoryBudget.forPasses(memory)));
    }

    private Snapshots seenFrom(TimeRange range) {
        return narrowing == null ? at(range.labels(), null, range.to()) : narrowing;
    }

    private Map<String, Direction> directions(String id, Snapshots snapshot) {
        Map<String, Direction> found = new LinkedHashMap<>();
        for (Direction direction : graph.directed() ? List.of(Direction.OUT, Direction.IN) : List.of(Direction.BOTH)) {
            Consumer<Neighbor> add = neighbor -> found.merge(neighbor.id(), direction, (out, in) -> Direction.BOTH);
            neighbors(id, 1, direction, snapshot, add);
        }
        return found;
    }

    private BitSet set(Collection<String> ids) {
        return Region.setOf(ids.stream().mapToInt(graph::vertex).toArray());
    }

    private Region pair(Region region, String src, String dst) {
        int from = graph.vertex(src);
        int to = graph.vertex(dst);
        boolean swap = EdgeOwner.isTarget(graph.directed(), from, to);
        return region.sources(Region.setOf(swap ? to : from)).targets(Region.setOf(swap ? from : to));
    }

    private BitSet candidates(boolean ofEdges, String key, Object value) {
        BitSet found = new BitSet();
        spellings(value)
                .forEach(text -> found.or(graph.segments().withProperty(PropertyIndex.hash(ofEdges, key, text))));
        return found;
    }

    private static Predicate<Map<String, Object>> matching(String key, Object value) {
        String exact = PropertyIndex.text(value);
        Set<String> any = spellings(value);
        Predicate<Object> matches =
                held -> held instanceof String ? held.equals(exact) : any.contains(PropertyIndex.text(held));
        return properties -> {
            Object held = properties.get(key);
            return held instanceof List<?> list ? list.stream().anyMatch(matches) : held != null && matches.test(held);
        };
    }

    private StateScan scan(Snapshots snapshots) {
        return new StateScan(graph, snapshots, new MemoryBudget(memory));
    }

    /** Text such as "2.50" also matches the number 2.5, which the index spells differently. */
    private static Set<String> spellings(Object value) {
        BigDecimal number = value instanceof String text ? Decimals.parse(text) : null;
        String exact = PropertyIndex.text(value);
        return number == null
                ? Set.of(exact)
                : Set.copyOf(List.of(exact, number.stripTrailingZeros().toPlainString()));
    }
}
