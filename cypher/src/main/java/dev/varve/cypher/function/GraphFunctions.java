package dev.varve.cypher.function;

import static dev.varve.cypher.function.Builtin.unary;
import static dev.varve.cypher.function.Type.LIST;
import static dev.varve.cypher.function.Type.MAP;
import static dev.varve.cypher.function.Type.NODE;
import static dev.varve.cypher.function.Type.PATH;
import static dev.varve.cypher.function.Type.RELATIONSHIP;

import dev.varve.cypher.function.Builtin.Inputs;
import dev.varve.cypher.graph.GraphPath;
import dev.varve.cypher.graph.LaneGraph;
import dev.varve.cypher.graph.Node;
import dev.varve.cypher.graph.Relationship;
import dev.varve.cypher.runtime.Elements;
import dev.varve.cypher.runtime.Frame;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.expression.CalendarDuration;
import dev.varve.schemas.expression.Values;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions of nodes, relationships and paths. */
public final class GraphFunctions {
    /** The name of the test that a path's contacts rise in time. */
    public static final String RISING = "rising";

    private GraphFunctions() {}

    static List<Builtin> all() {
        return List.of(
                unary("id", Type.ANY, GraphFunctions::id, NODE, RELATIONSHIP),
                unary(
                        "labels",
                        LIST,
                        in -> Elements.version(in.frame(), in.as(0, Node.class, "a node"))
                                .labels(),
                        NODE),
                unary(
                        "type",
                        Type.TEXT,
                        in -> in.frame().graph.label(relationship(in).label()),
                        RELATIONSHIP),
                unary("startNode", NODE, in -> new Node(relationship(in).src()), RELATIONSHIP),
                unary("endNode", NODE, in -> new Node(relationship(in).dst()), RELATIONSHIP),
                unary("properties", MAP, in -> properties(in.frame(), in.get(0)), NODE, RELATIONSHIP, MAP),
                unary(
                        "keys",
                        LIST,
                        in -> properties(in.frame(), in.get(0)).keySet().stream()
                                .map(String::valueOf)
                                .sorted()
                                .toList(),
                        NODE,
                        RELATIONSHIP,
                        MAP),
                unary("nodes", LIST, in -> path(in).nodes(), PATH),
                unary("relationships", LIST, in -> path(in).relationships(), PATH),
                unary(
                        "length",
                        Type.NUMBER,
                        in -> (long) path(in).relationships().size(),
                        PATH),
                Builtin.of(RISING, 1, 2, Type.BOOLEAN, GraphFunctions::rising, PATH, LIST));
    }

    public static Map<?, ?> properties(Frame frame, Object subject) {
        if (subject instanceof Node node) {
            return Elements.version(frame, node).properties();
        } else if (subject instanceof Relationship relationship) {
            return Elements.properties(frame, relationship);
        } else if (subject instanceof Map<?, ?> map) {
            return map;
        }
        throw new BadInputException(
                Values.describe(subject) + " has no properties; give a node, a relationship or a map.");
    }

    /** The second argument of {@code rising}, in the unit of the graph's times. A day counts as 24 hours. */
    public static long maxSpan(@Nullable Object given, TimeScale scale) {
        if (!scale.isCalendar() && given instanceof Long count) {
            return count;
        } else if (scale.isCalendar()
                && given instanceof CalendarDuration duration
                && duration.date().toTotalMonths() == 0) {
            return duration.withoutMonths().toMillis();
        }
        throw new BadInputException("the span of rising() is " + Values.describe(given) + "; give "
                + (scale.isCalendar()
                        ? "a duration without months, such as duration('PT1H')."
                        : "a whole number, since this graph's times are counters."));
    }

    private static Object rising(Inputs in) {
        List<?> steps = in.get(0) instanceof GraphPath path ? path.relationships() : in.list(0);
        long span = in.count() == 1 ? Long.MAX_VALUE : maxSpan(in.get(1), in.frame().scale);
        long[] times = new long[steps.size()];
        for (int i = 0; i < times.length; i++) {
            if (!(steps.get(i) instanceof Relationship step)) {
                throw new BadInputException(
                        "rising() needs relationships, and got " + Values.describe(steps.get(i)) + "; give it a path.");
            }
            times[i] = Elements.time(in.frame(), step);
            if ((i > 0 && times[i] <= times[i - 1]) || times[i] - times[0] > span) {
                return false;
            }
        }
        return true;
    }

    /** A relationship has no id of its own, so it gets a list of what identifies it. */
    private static Object id(Inputs in) {
        LaneGraph graph = in.frame().graph;
        if (in.get(0) instanceof Relationship each) {
            List<Object> edge = List.of(graph.id(each.src()), graph.id(each.dst()), graph.label(each.label()));
            return graph.hasContacts()
                    ? Stream.concat(edge.stream(), Stream.of(in.frame().time(each.time()), (long) each.ordinal()))
                            .toList()
                    : edge;
        }
        return graph.id(in.as(0, Node.class, "a node or a relationship").vertex());
    }

    private static Relationship relationship(Inputs in) {
        return in.as(0, Relationship.class, "a relationship");
    }

    private static GraphPath path(Inputs in) {
        return in.as(0, GraphPath.class, "a path");
    }
}
