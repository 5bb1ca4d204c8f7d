package dev.varve.queries.catalog;

import dev.varve.queries.catalog.QueryDefinition.Scope;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import dev.varve.state.query.Direction;
import dev.varve.state.query.DistanceChange;
import dev.varve.state.query.Neighbor;
import dev.varve.state.query.Route;
import dev.varve.state.query.Tie;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The queries that follow edges. */
final class TraversalQueries {
    private static final Parameter<String> CENTRE = Parameter.vertex("vertex", "The vertex in the middle.");
    private static final Parameter<Integer> HOPS =
            Parameter.count("hops", "K", 0, "How far to go.").withDefault("1");
    private static final Parameter<String> DIRECTION = Parameter.of(
                    "direction", "WAY", ValueType.choice("out", "in", "both"), "out, in or both.")
            .withDefault("out");
    private static final Parameter<Integer> TOP =
            Parameter.count("top", "K", 1, "At most K, shared among those that stayed, came and went.");
    private static final Parameter<String> MEMBERS =
            Parameter.vertex("vertex", "One of them.").repeatable();
    private static final Parameter<String> LEFT =
            Parameter.vertex("left", "A vertex of one set.").repeatable();
    private static final Parameter<String> RIGHT =
            Parameter.vertex("right", "A vertex of the other.").repeatable();
    private static final Parameter<String> SOURCE = Parameter.vertex("source", "Where paths start.");
    private static final Parameter<String> TARGET = Parameter.vertex("target", "Where they end.");
    private static final Parameter<Integer> MAX_HOPS =
            Parameter.count("max-hops", "K", 0, "Ignore longer paths. By default there is no limit.");
    private static final Parameter<?>[] PATH = {SOURCE, TARGET, MAX_HOPS};

    static final List<QueryDefinition> ALL = List.of(
            QueryDefinition.of(
                    "neighbors",
                    "The vertices within some hops of one.",
                    Scope.SNAPSHOT,
                    "as_of:time,vertex,hops:integer",
                    "vertex=alice hops=2 direction=both every=1mo",
                    TraversalQueries::neighbors,
                    CENTRE,
                    HOPS,
                    DIRECTION),
            QueryDefinition.of(
                    "ties",
                    "A vertex's neighbours at one time and another: who stayed, came and went.",
                    Scope.RANGE,
                    "as_of:time,vertex,direction,change,of:integer",
                    "vertex=alice from=2024-03-01 to=2024-04-01",
                    TraversalQueries::ties,
                    CENTRE,
                    TOP),
            QueryDefinition.of(
                    "egonet",
                    "All edges among a vertex and those within some hops either way.",
                    Scope.SNAPSHOT,
                    SummaryQueries.EDGE_COLUMNS,
                    "vertex=alice at=2024-03-01",
                    query -> query.queries()
                            .egonet(query.get(CENTRE), query.get(HOPS), query.snapshots(), query::edgeRow),
                    CENTRE,
                    HOPS),
            QueryDefinition.of(
                    "subgraph",
                    "All edges among some vertices.",
                    Scope.SNAPSHOT,
                    SummaryQueries.EDGE_COLUMNS,
                    "vertex=alice vertex=bob vertex=chen",
                    query -> edgesBetween(query, MEMBERS, MEMBERS),
                    MEMBERS),
            QueryDefinition.of(
                    "cross-edges",
                    "The edges between two sets of vertices, in both directions.",
                    Scope.SNAPSHOT,
                    SummaryQueries.EDGE_COLUMNS,
                    "left=alice left=amir right=bruno",
                    query -> edgesBetween(query, LEFT, RIGHT),
                    LEFT,
                    RIGHT),
            QueryDefinition.of(
                    "path",
                    "A path with the fewest hops, in each snapshot that has one.",
                    Scope.SNAPSHOT,
                    "as_of:time,hops:integer,path:ids",
                    "source=alice target=bruno every=1mo",
                    TraversalQueries::path,
                    PATH),
            QueryDefinition.of(
                    "distance",
                    "The exact times at which the hops from one vertex to another changed.",
                    Scope.RANGE,
                    "as_of:time,hops:integer",
                    "source=alice target=bruno",
                    TraversalQueries::distance,
                    PATH),
            QueryDefinition.of(
                    "reachable",
                    "The intervals in which one vertex has a path to another.",
                    Scope.RANGE,
                    "from:time,until:time",
                    "source=alice target=bruno window=30d",
                    TraversalQueries::reachable,
                    PATH));

    private TraversalQueries() {}

    private static void neighbors(QueryContext query) {
        Direction direction = Direction.valueOf(query.get(DIRECTION).toUpperCase(Locale.ROOT));
        Consumer<Neighbor> rows = found -> query.row(found.time(), found.id(), (long) found.hops());
        query.queries().neighbors(query.get(CENTRE), query.get(HOPS), direction, query.snapshots(), rows);
    }

    /** The column {@code of} counts all the neighbours with the row's change, even those that {@link #TOP} leaves out. */
    private static void ties(QueryContext query) {
        When when = query.when();
        long[] times = when.sequence();
        long last = times[times.length - 1];
        List<Tie> all = new ArrayList<>();
        query.queries().ties(query.get(CENTRE), times[0], last, when.labels(), when.window(), all::add);
        List<List<Tie>> groups = Stream.of(Tie.Change.values())
                .map(change ->
                        all.stream().filter(tie -> tie.change() == change).toList())
                .toList();
        // The groups take turns until the limit is reached.
        int[] shown = new int[groups.size()];
        int left = Math.min(all.size(), query.arguments().find(TOP).orElse(Integer.MAX_VALUE));
        for (int i = 0; left > 0; i = (i + 1) % shown.length) {
            if (shown[i] < groups.get(i).size()) {
                shown[i]++;
                left--;
            }
        }
        for (int i = 0; i < shown.length; i++) {
            for (Tie tie : groups.get(i).subList(0, shown[i])) {
                query.row(last, tie.id(), word(tie.direction()), word(tie.change()), (long)
                        groups.get(i).size());
            }
        }
    }

    private static void edgesBetween(QueryContext query, Parameter<String> left, Parameter<String> right) {
        Arguments given = query.arguments();
        query.queries().crossEdges(given.atLeastOne(left), given.atLeastOne(right), query.snapshots(), query::edgeRow);
    }

    private static void path(QueryContext query) {
        Consumer<Route> rows = route -> query.row(route.time(), (long) route.hops(), route.vertices());
        query.queries().path(query.get(SOURCE), query.get(TARGET), maxHops(query), query.snapshots(), rows);
    }

    private static void distance(QueryContext query) {
        When when = query.when();
        for (DistanceChange change : query.queries()
                .distance(query.get(SOURCE), query.get(TARGET), maxHops(query), when.span(), when.window())) {
            query.row(
                    change.time(),
                    change.hops().isPresent() ? Long.valueOf(change.hops().getAsInt()) : null);
        }
    }

    private static void reachable(QueryContext query) {
        When when = query.when();
        query.queries()
                .reachable(query.get(SOURCE), query.get(TARGET), maxHops(query), when.span(), when.window())
                .forEach(interval -> query.row(interval.from(), QueryContext.cell(interval.until())));
    }

    private static int maxHops(QueryContext query) {
        return query.arguments().find(MAX_HOPS).orElse(Integer.MAX_VALUE);
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
