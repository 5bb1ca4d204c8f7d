package dev.varve.queries.catalog;

import dev.varve.queries.catalog.QueryDefinition.Scope;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.state.query.GraphQueries;
import dev.varve.state.query.Tally;
import dev.varve.state.query.TimeRange;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The queries about the activities in a range of time. */
public final class LogQueries {
    public static final String ACTIVITY_COLUMNS =
            "time:time,op,src,dst,label,weight:number,properties:properties,seq:integer";

    private static final Parameter<Integer> TOP = Parameter.count(
                    "top", "K", 1, "How many vertices, and how many edges.")
            .withDefault("10");
    private static final Parameter<Integer> MIN =
            Parameter.count("min", "N", 1, "The minimum number of additions.").withDefault("1");
    private static final Parameter<Integer> LAST = Parameter.count("last", "N", 1, "Only the last N.");

    static final List<QueryDefinition> ALL = List.of(
            Scope.RANGE.define(
                    "history",
                    "The activities of a vertex and its edges, or of one edge.",
                    ACTIVITY_COLUMNS,
                    "vertex=alice from=2024-03-01\nsrc=alice dst=bob",
                    LogQueries::history,
                    StateQueries.VERTEX,
                    StateQueries.SRC,
                    StateQueries.DST,
                    StateQueries.SOURCE,
                    StateQueries.TARGET,
                    LAST),
            Scope.RANGE.define(
                    "changes",
                    "All activities in a range, in the order in which they apply.",
                    ACTIVITY_COLUMNS,
                    "from=2024-03-01 to=2024-03-02",
                    LogQueries::changes),
            Scope.SNAPSHOT.define(
                    "churn",
                    "The vertices and the edges with the most activities in a range.",
                    "as_of:time,kind,src,dst,label,activities:integer",
                    "every=1mo window=1mo top=5",
                    LogQueries::churn,
                    TOP),
            Scope.SNAPSHOT.define(
                    "interactions",
                    "The pairs with at least a given number of additions of an edge in a range.",
                    "as_of:time,src,dst,additions:integer",
                    "min=10 from=2024-03-01",
                    LogQueries::interactions,
                    MIN));

    private LogQueries() {}

    private static void history(QueryContext query) {
        Arguments arguments = query.arguments();
        boolean ofEdge = Stream.of(StateQueries.SRC, StateQueries.DST, StateQueries.SOURCE, StateQueries.TARGET)
                .anyMatch(arguments::has);
        if (arguments.has(StateQueries.VERTEX) == ofEdge) {
            throw BadInputException.of("history needs either {vertex}, or {src} and {dst}.");
        }
        int last = arguments.find(LAST).orElse(0);
        Deque<Activity> kept = new ArrayDeque<>();
        Consumer<Activity> keepLast = activity -> {
            kept.add(activity);
            if (kept.size() > last) {
                kept.remove();
            }
        };
        Consumer<Activity> receiver = last == 0 ? rows(query) : keepLast;
        GraphQueries log = query.queries().narrowedLike(query.when().ends());
        for (TimeRange range : query.when().joinedRanges()) {
            if (ofEdge) {
                log.history(StateQueries.src(query), StateQueries.dst(query), range, receiver);
            } else {
                log.history(query.get(StateQueries.VERTEX), range, receiver);
            }
        }
        kept.forEach(rows(query));
    }

    private static void changes(QueryContext query) {
        GraphQueries log = query.queries().narrowedLike(query.when().ends());
        query.when().joinedRanges().forEach(range -> log.changes(range, rows(query)));
    }

    private static void churn(QueryContext query) {
        for (TimeRange range : query.when().ranges()) {
            seenAtEnd(query, range).churn(range, query.get(TOP), tally -> {
                if (tally.isEdge()) {
                    query.row(range.to(), "edge", tally.src(), tally.dst(), tally.label(), tally.count());
                } else {
                    query.row(range.to(), "vertex", tally.src(), null, null, tally.count());
                }
            });
        }
    }

    private static void interactions(QueryContext query) {
        for (TimeRange range : query.when().ranges()) {
            Consumer<Tally> rows = tally -> query.row(range.to(), tally.src(), tally.dst(), tally.count());
            seenAtEnd(query, range).interactions(range, query.get(MIN), rows);
        }
    }

    private static GraphQueries seenAtEnd(QueryContext query, TimeRange range) {
        return query.queries().narrowedLike(query.when().narrowed(Snapshots.at(range.to())));
    }

    private static Consumer<Activity> rows(QueryContext query) {
        return a -> {
            String dst = a.op().isEdge() ? a.dst() : null;
            String label = a.op().isEdge() || !a.label().isEmpty() ? a.label() : null;
            query.row(a.time(), a.op().toString(), a.src(), dst, label, a.weight(), a.properties(), a.seq());
        };
    }
}
