package dev.varve.queries.catalog;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.queries.catalog.QueryDefinition.Scope;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import dev.varve.state.query.Difference;
import dev.varve.state.query.EdgeState;
import dev.varve.state.query.VertexState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The queries about the state of vertices and edges. */
final class StateQueries {
    static final Parameter<String> VERTEX = Parameter.vertex("vertex", "The vertex.");
    static final Parameter<String> SRC = Parameter.vertex("src", "The edge's source.");
    static final Parameter<String> DST = Parameter.vertex("dst", "The edge's target.");
    static final Parameter<String> SOURCE = Parameter.vertex("source", "The same as {src}.");
    static final Parameter<String> TARGET = Parameter.vertex("target", "The same as {dst}.");

    private static final Parameter<String> PROPERTY =
            Parameter.of("property", "KEY=VALUE", ValueType.TEXT, "The property and value to look for.");
    private static final Parameter<Boolean> EDGES = Parameter.toggle("edges", "Find edges instead of vertices.");
    private static final Parameter<String> PREFIX =
            Parameter.of("prefix", "TEXT", ValueType.TEXT, "Only ids with this prefix.");
    private static final Parameter<Integer> TOP =
            Parameter.count("top", "K", 1, "At most K ids.").withDefault("100");

    static final List<QueryDefinition> ALL = List.of(
            Scope.SNAPSHOT.define(
                    "vertex",
                    "Whether a vertex exists in each snapshot, and its properties and labels.",
                    "as_of:time,vertex,exists:boolean,properties:properties,labels:labels",
                    "vertex=alice every=1mo",
                    StateQueries::vertex,
                    VERTEX),
            Scope.SNAPSHOT.define(
                    "edge",
                    "Whether an edge exists in each snapshot, and its weight and properties.",
                    "as_of:time,src,dst,label,exists:boolean,weight:number,properties:properties",
                    "src=alice dst=bob every=7d",
                    StateQueries::edge,
                    SRC,
                    DST,
                    SOURCE,
                    TARGET),
            new QueryDefinition(
                    "find",
                    "The vertices, or edges, that have a property of some value.",
                    Scope.SNAPSHOT,
                    List.of(PROPERTY, EDGES),
                    List.of("property=city=Paris", "edges property=via=card every=1mo"),
                    arguments -> Column.listOf(
                            arguments.isOn(EDGES)
                                    ? SummaryQueries.EDGE_COLUMNS + ",properties:properties"
                                    : SummaryQueries.VERTEX_COLUMNS),
                    StateQueries::find),
            Scope.GRAPH.define(
                    "ids",
                    "The ids that the graph has ever had, shortest first.",
                    "vertex",
                    "prefix=al",
                    query -> query.queries().ids(query.arguments().find(PREFIX).orElse(""), query.get(TOP), query::row),
                    PREFIX,
                    TOP),
            Scope.RANGE.define(
                    "diff",
                    "What was added, removed or changed from one time to another, which may be earlier.",
                    "as_of:time,change,kind,src,dst,label,weight_before:number,weight_after:number,"
                            + "properties_before:properties,properties_after:properties,labels_before:labels,labels_after:labels",
                    "from=2024-03-01 to=2024-04-01",
                    StateQueries::diff));

    private StateQueries() {}

    static String src(QueryContext query) {
        return query.get(query.arguments().has(SOURCE) ? SOURCE : SRC);
    }

    static String dst(QueryContext query) {
        return query.get(query.arguments().has(TARGET) ? TARGET : DST);
    }

    private static void vertex(QueryContext query) {
        String id = query.get(VERTEX);
        Snapshots snapshots = query.snapshots();
        Map<Long, VertexState> found = new HashMap<>();
        query.queries().vertex(id, snapshots, state -> found.put(state.time(), state));
        snapshots.times().forEach(time -> {
            VertexState state = found.get(time);
            query.row(
                    time,
                    id,
                    state != null,
                    state == null ? null : state.properties(),
                    state == null ? null : state.labels());
        });
    }

    private static void edge(QueryContext query) {
        String src = src(query);
        String dst = dst(query);
        Snapshots snapshots = query.snapshots();
        List<EdgeState> edges = new ArrayList<>();
        query.queries().edge(src, dst, snapshots, edges::add);
        Map<Long, List<EdgeState>> found = edges.stream().collect(Collectors.groupingBy(EdgeState::time));
        snapshots.times().forEach(time -> {
            for (EdgeState edge : found.getOrDefault(time, List.of())) {
                query.row(time, src, dst, edge.label(), true, edge.weight(), edge.properties());
            }
            if (!found.containsKey(time)) {
                query.row(time, src, dst, null, false, null, null);
            }
        });
    }

    private static void find(QueryContext query) {
        String[] parts = query.get(PROPERTY).split("=", 2);
        if (parts.length < 2) {
            throw BadInputException.of("{property} is %s; write KEY=VALUE.", quote(parts[0]));
        } else if (query.arguments().isOn(EDGES)) {
            Consumer<EdgeState> rows = edge ->
                    query.row(edge.time(), edge.src(), edge.dst(), edge.label(), edge.weight(), edge.properties());
            query.queries().findEdges(parts[0], parts[1], query.snapshots(), rows);
        } else {
            query.queries().findVertices(parts[0], parts[1], query.snapshots(), query::vertexRow);
        }
    }

    private static void diff(QueryContext query) {
        long[] times = query.when().sequence();
        if (times.length < 2) {
            throw BadInputException.of("diff needs two times; give {from} and {to}, or several snapshots.");
        }
        for (int i = 1; i < times.length; i++) {
            long asOf = times[i];
            query.narrowed().diff(times[i - 1], asOf, each -> write(asOf, each, query));
        }
    }

    private static void write(long asOf, Difference difference, QueryContext query) {
        if (difference instanceof Difference.OfEdge edge) {
            EdgeState either = edge.before().or(edge::after).orElseThrow();
            query.row(
                    asOf,
                    change(edge.before(), edge.after()),
                    "edge",
                    either.src(),
                    either.dst(),
                    either.label(),
                    edge.before().map(EdgeState::weight).orElse(null),
                    edge.after().map(EdgeState::weight).orElse(null),
                    edge.before().map(EdgeState::properties).orElse(null),
                    edge.after().map(EdgeState::properties).orElse(null),
                    null,
                    null);
        } else if (difference instanceof Difference.OfVertex vertex) {
            String id = vertex.before().or(vertex::after).orElseThrow().id();
            Object before = vertex.before().map(VertexState::properties).orElse(null);
            Object after = vertex.after().map(VertexState::properties).orElse(null);
            String change = change(vertex.before(), vertex.after());
            query.row(
                    asOf,
                    change,
                    "vertex",
                    id,
                    null,
                    null,
                    null,
                    null,
                    before,
                    after,
                    vertex.before().map(VertexState::labels).orElse(null),
                    vertex.after().map(VertexState::labels).orElse(null));
        }
    }

    private static String change(Optional<?> before, Optional<?> after) {
        return before.isEmpty() ? "added" : after.isEmpty() ? "removed" : "changed";
    }
}
