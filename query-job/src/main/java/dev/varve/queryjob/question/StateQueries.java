package dev.varve.queryjob.question;

import dev.varve.algorithms.library.Parameter;
import dev.varve.formats.write.JsonCell;
import dev.varve.formats.write.RowWriter;
import dev.varve.queryjob.question.Question.Scope;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.state.When;
import dev.varve.state.query.Difference;
import dev.varve.state.query.EdgeState;
import dev.varve.state.query.VertexState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The queries about what vertices and edges hold. */
final class StateQueries {
    static final Parameter SRC = new Parameter("src", "V", "", "The edge's source.");
    static final Parameter DST = new Parameter("dst", "V", "", "The edge's target.");
    static final Parameter SOURCE = new Parameter("source", "V", "", "The same as --src.");
    static final Parameter TARGET = new Parameter("target", "V", "", "The same as --dst.");

    private static final Parameter TOP = new Parameter("top", "K", "100", "How many.");

    static final List<Question> ALL = List.of(
            Question.of(
                    "vertex",
                    "Whether a vertex exists in each snapshot, and its properties.",
                    Scope.SNAPSHOT,
                    "as_of,vertex,exists,properties",
                    "--vertex alice --every 1mo",
                    StateQueries::vertex,
                    new Parameter("vertex", "V", "", "The vertex.")),
            Question.of(
                    "edge",
                    "Whether an edge exists in each snapshot, and its weight and properties.",
                    Scope.SNAPSHOT,
                    "as_of,src,dst,label,exists,weight,properties",
                    "--src alice --dst bob --every 7d",
                    StateQueries::edge,
                    SRC,
                    DST,
                    SOURCE,
                    TARGET),
            new Question(
                    "find",
                    "The vertices, or edges, that have a property of some value.",
                    Scope.SNAPSHOT,
                    List.of(
                            new Parameter("property", "KEY=VALUE", "", "What to look for."),
                            new Parameter("edges", "", "", "Find edges and not vertices.")),
                    List.of("--property city=Paris", "--edges --property via=card --every 1mo"),
                    given -> given.isOn("edges")
                            ? List.of("as_of", "src", "dst", "label", "weight", "properties")
                            : List.of("as_of", "vertex", "properties"),
                    StateQueries::find),
            Question.of(
                    "ids",
                    "The ids that the graph has ever had, shortest first.",
                    Scope.GRAPH,
                    "vertex",
                    "--prefix al",
                    StateQueries::ids,
                    new Parameter("prefix", "TEXT", "", "Only those that start with this."),
                    TOP),
            Question.of(
                    "diff",
                    "What was added, removed or changed from one time to another, which may be earlier.",
                    Scope.RANGE,
                    "as_of,change,kind,src,dst,label,weight_before,weight_after,properties_before,properties_after",
                    "--from 2024-03-01 --to 2024-04-01",
                    StateQueries::diff));

    private StateQueries() {}

    static String src(Given given) {
        return given.required(given.has("source") ? "source" : "src");
    }

    static String dst(Given given) {
        return given.required(given.has("target") ? "target" : "dst");
    }

    private static void vertex(Asking asked) {
        String id = asked.given().required("vertex");
        Snapshots snapshots = asked.snapshots();
        Map<Long, JsonCell> found = new HashMap<>();
        asked.queries().vertex(id, snapshots, state -> found.put(state.time(), JsonCell.of(state.properties())));
        snapshots
                .times()
                .forEach(time -> asked.rows().write(asked.time(time), id, found.containsKey(time), found.get(time)));
    }

    private static void edge(Asking asked) {
        String src = src(asked.given());
        String dst = dst(asked.given());
        Snapshots snapshots = asked.snapshots();
        Map<Long, List<EdgeState>> found = new HashMap<>();
        asked.queries()
                .edge(
                        src,
                        dst,
                        snapshots,
                        edge -> found.computeIfAbsent(edge.time(), same -> new ArrayList<>())
                                .add(edge));
        snapshots.times().forEach(time -> {
            for (EdgeState edge : found.getOrDefault(time, List.of())) {
                asked.rows()
                        .write(
                                asked.time(time),
                                src,
                                dst,
                                edge.label(),
                                true,
                                edge.weight(),
                                JsonCell.of(edge.properties()));
            }
            if (!found.containsKey(time)) {
                asked.rows().write(asked.time(time), src, dst, null, false, null, null);
            }
        });
    }

    private static void find(Asking asked) {
        String property = asked.given().required("property");
        String[] parts = property.split("=", 2);
        RowWriter rows = asked.rows();
        if (parts.length < 2) {
            throw new BadInputException("--property is " + BadInputException.quote(property) + "; write KEY=VALUE.");
        } else if (asked.given().isOn("edges")) {
            asked.queries()
                    .findEdges(
                            parts[0],
                            parts[1],
                            asked.snapshots(),
                            edge -> rows.write(
                                    asked.time(edge.time()),
                                    edge.src(),
                                    edge.dst(),
                                    edge.label(),
                                    edge.weight(),
                                    JsonCell.of(edge.properties())));
        } else {
            asked.queries()
                    .findVertices(
                            parts[0],
                            parts[1],
                            asked.snapshots(),
                            vertex -> rows.write(
                                    asked.time(vertex.time()), vertex.id(), JsonCell.of(vertex.properties())));
        }
    }

    private static void ids(Asking asked) {
        Given given = asked.given();
        asked.graph()
                .numbered()
                .segments()
                .vertices()
                .startingWith(Objects.requireNonNullElse(given.text("prefix"), ""), given.count(TOP, 1))
                .forEach(id -> asked.rows().write(id));
    }

    private static void diff(Asking asked) {
        When when = asked.given().when();
        long[] times = when.sequence(asked.graph());
        if (times.length < 2) {
            throw new BadInputException("diff needs two times; give --from and --to, or several snapshots.");
        }
        for (int i = 1; i < times.length; i++) {
            Object asOf = asked.time(times[i]);
            asked.queries()
                    .diff(
                            times[i - 1],
                            times[i],
                            Set.copyOf(when.labels()),
                            when.window(asked.graph()),
                            difference -> write(asOf, difference, asked.rows()));
        }
    }

    private static void write(Object asOf, Difference difference, RowWriter rows) {
        if (difference instanceof Difference.OfEdge edge) {
            EdgeState either = edge.before().or(edge::after).orElseThrow();
            rows.write(
                    asOf,
                    change(edge.before(), edge.after()),
                    "edge",
                    either.src(),
                    either.dst(),
                    either.label(),
                    edge.before().map(EdgeState::weight).orElse(null),
                    edge.after().map(EdgeState::weight).orElse(null),
                    cell(edge.before().map(EdgeState::properties)),
                    cell(edge.after().map(EdgeState::properties)));
        } else if (difference instanceof Difference.OfVertex vertex) {
            String id = vertex.before().or(vertex::after).orElseThrow().id();
            rows.write(
                    asOf,
                    change(vertex.before(), vertex.after()),
                    "vertex",
                    id,
                    null,
                    null,
                    null,
                    null,
                    cell(vertex.before().map(VertexState::properties)),
                    cell(vertex.after().map(VertexState::properties)));
        }
    }

    private static String change(Optional<?> before, Optional<?> after) {
        return before.isEmpty() ? "added" : after.isEmpty() ? "removed" : "changed";
    }

    private static @Nullable JsonCell cell(Optional<Map<String, Object>> properties) {
        return properties.map(JsonCell::of).orElse(null);
    }
}
