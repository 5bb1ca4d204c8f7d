package dev.varve.queryjob.question;

import dev.varve.algorithms.library.Parameter;
import dev.varve.formats.write.JsonCell;
import dev.varve.formats.write.TimeCell;
import dev.varve.queryjob.question.Question.Scope;
import dev.varve.schemas.Span;
import dev.varve.state.query.Direction;
import dev.varve.state.query.DistanceChange;
import dev.varve.state.query.Interval;
import dev.varve.state.query.TimeRange;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The queries that follow edges. */
final class TraversalQueries {
    private static final Parameter MIDDLE = new Parameter("vertex", "V", "", "The vertex in the middle.");
    private static final Parameter HOPS = new Parameter("hops", "K", "1", "How far to go.");
    private static final Parameter[] ENDS = {
        new Parameter("source", "V", "", "Where paths start."),
        new Parameter("target", "V", "", "Where they end."),
        new Parameter("max-hops", "K", "", "Ignore longer paths. By default none is too long.")
    };

    static final List<Question> ALL = List.of(
            Question.of(
                    "neighbors",
                    "The vertices within so many hops of one.",
                    Scope.SNAPSHOT,
                    "as_of,vertex,hops",
                    "--vertex alice --hops 2 --direction both --every 1mo",
                    TraversalQueries::neighbors,
                    MIDDLE,
                    HOPS,
                    new Parameter("direction", "WAY", "out", "out, in or both.")),
            Question.of(
                    "ties",
                    "A vertex's neighbours at one time and another: who stayed, came and went.",
                    Scope.RANGE,
                    "as_of,vertex,direction,change,of",
                    "--vertex alice --from 2024-03-01 --to 2024-04-01",
                    Ties::answer,
                    MIDDLE,
                    new Parameter("top", "K", "", "At most K, shared among those that stayed, came and went.")),
            Question.of(
                    "egonet",
                    "All edges among a vertex and those within so many hops either way.",
                    Scope.SNAPSHOT,
                    Questions.EDGE_COLUMNS,
                    "--vertex alice --at 2024-03-01",
                    asked -> asked.queries()
                            .egonet(asked.given().required("vertex"), hops(asked), asked.snapshots(), asked.edgeRows()),
                    MIDDLE,
                    HOPS),
            Question.of(
                    "subgraph",
                    "All edges among some vertices.",
                    Scope.SNAPSHOT,
                    Questions.EDGE_COLUMNS,
                    "--vertex alice --vertex bob --vertex chen",
                    asked -> asked.queries()
                            .subgraph(asked.given().several("vertex"), asked.snapshots(), asked.edgeRows()),
                    Parameter.vertices("vertex", "One of them.")),
            Question.of(
                    "cross-edges",
                    "The edges between two sets of vertices, in both directions.",
                    Scope.SNAPSHOT,
                    Questions.EDGE_COLUMNS,
                    "--left alice --left amir --right bruno",
                    asked -> asked.queries()
                            .crossEdges(
                                    asked.given().several("left"),
                                    asked.given().several("right"),
                                    asked.snapshots(),
                                    asked.edgeRows()),
                    Parameter.vertices("left", "A vertex of one set."),
                    Parameter.vertices("right", "A vertex of the other.")),
            Question.of(
                    "path",
                    "A path with the fewest hops, in each snapshot that has one.",
                    Scope.SNAPSHOT,
                    "as_of,hops,path",
                    "--source alice --target bruno --every 1mo",
                    TraversalQueries::path,
                    ENDS),
            Question.of(
                    "distance",
                    "The exact times at which the hops from one vertex to another changed.",
                    Scope.RANGE,
                    "as_of,hops",
                    "--source alice --target bruno",
                    TraversalQueries::distance,
                    ENDS),
            Question.of(
                    "reachable",
                    "The intervals in which one vertex has a path to another.",
                    Scope.RANGE,
                    "from,until",
                    "--source alice --target bruno --window 30d",
                    TraversalQueries::reachable,
                    ENDS));

    /** A query about paths at every time of a range. */
    private interface OverTime<T> {
        List<T> ask(String source, String target, int mostHops, TimeRange range, @Nullable Span window);
    }

    private TraversalQueries() {}

    private static void neighbors(Asking asked) {
        Direction direction = Direction.valueOf(
                asked.given().choice("direction", "out", "in", "both").toUpperCase(Locale.ROOT));
        Map<Long, Object> times = new HashMap<>();
        asked.queries()
                .neighbors(
                        asked.given().required("vertex"),
                        hops(asked),
                        direction,
                        asked.snapshots(),
                        found -> asked.rows().write(times.computeIfAbsent(found.time(), asked::time), found.id(), (long)
                                found.hops()));
    }

    private static void path(Asking asked) {
        Given given = asked.given();
        asked.queries()
                .path(
                        given.required("source"),
                        given.required("target"),
                        mostHops(given),
                        asked.snapshots(),
                        route -> asked.rows()
                                .write(asked.time(route.time()), (long) route.hops(), JsonCell.of(route.vertices())));
    }

    private static void distance(Asking asked) {
        for (DistanceChange change : overTime(asked, asked.queries()::distance)) {
            asked.rows()
                    .write(
                            asked.time(change.time()),
                            change.hops().isPresent()
                                    ? Long.valueOf(change.hops().getAsInt())
                                    : null);
        }
    }

    private static void reachable(Asking asked) {
        for (Interval interval : overTime(asked, asked.queries()::reachable)) {
            asked.rows()
                    .write(
                            asked.time(interval.from()),
                            TimeCell.of(asked.graph().timeScale(), interval.until()));
        }
    }

    private static <T> List<T> overTime(Asking asked, OverTime<T> query) {
        Given given = asked.given();
        return query.ask(
                given.required("source"),
                given.required("target"),
                mostHops(given),
                given.when().span(asked.graph()),
                given.when().window(asked.graph()));
    }

    private static int hops(Asking asked) {
        return asked.given().count(HOPS, 0);
    }

    private static int mostHops(Given given) {
        return given.count("max-hops", 0, Integer.MAX_VALUE);
    }
}
