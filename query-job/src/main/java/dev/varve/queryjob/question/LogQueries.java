package dev.varve.queryjob.question;

import dev.varve.algorithms.library.Parameter;
import dev.varve.formats.write.JsonCell;
import dev.varve.queryjob.question.Question.Scope;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.state.query.TimeRange;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The queries about the activities in a range of time. */
final class LogQueries {
    private static final String ACTIVITY = "time,op,src,dst,label,weight,properties,seq";

    private static final Parameter TOP = new Parameter("top", "K", "10", "How many of each.");
    private static final Parameter LEAST = new Parameter("min", "N", "1", "The fewest additions.");

    static final List<Question> ALL = List.of(
            Question.of(
                    "history",
                    "The activities of a vertex and its edges, or of one edge.",
                    Scope.RANGE,
                    ACTIVITY,
                    "--vertex alice --from 2024-03-01\n--src alice --dst bob",
                    LogQueries::history,
                    new Parameter("vertex", "V", "", "The vertex."),
                    StateQueries.SRC,
                    StateQueries.DST,
                    StateQueries.SOURCE,
                    StateQueries.TARGET,
                    new Parameter("last", "N", "", "Only the last N.")),
            Question.of(
                    "changes",
                    "All activities in a range, in the order in which they apply.",
                    Scope.RANGE,
                    ACTIVITY,
                    "--from 2024-03-01 --to 2024-03-02",
                    LogQueries::changes),
            Question.of(
                    "churn",
                    "The vertices and the edges with the most activities in a range.",
                    Scope.SNAPSHOT,
                    "as_of,kind,src,dst,label,activities",
                    "--every 1mo --window 1mo --top 5",
                    LogQueries::churn,
                    TOP),
            Question.of(
                    "interactions",
                    "The pairs with at least so many additions of an edge in a range.",
                    Scope.SNAPSHOT,
                    "as_of,src,dst,additions",
                    "--min 10 --from 2024-03-01",
                    LogQueries::interactions,
                    LEAST));

    private LogQueries() {}

    private static void history(Asking asked) {
        Given given = asked.given();
        if (given.has("vertex") == Stream.of("src", "source", "dst", "target").anyMatch(given::has)) {
            throw new BadInputException("history needs either --vertex, or --src and --dst.");
        }
        int last = given.count("last", 1, 0);
        Deque<Activity> kept = new ArrayDeque<>();
        Consumer<Activity> receiver = last == 0
                ? rows(asked)
                : activity -> {
                    kept.add(activity);
                    if (kept.size() > last) {
                        kept.remove();
                    }
                };
        for (TimeRange range : given.when().joinedRanges(asked.graph())) {
            if (given.has("vertex")) {
                asked.queries().history(given.required("vertex"), range, receiver);
            } else {
                asked.queries().history(StateQueries.src(given), StateQueries.dst(given), range, receiver);
            }
        }
        kept.forEach(rows(asked));
    }

    private static void changes(Asking asked) {
        asked.given()
                .when()
                .joinedRanges(asked.graph())
                .forEach(range -> asked.queries().changes(range, rows(asked)));
    }

    private static void churn(Asking asked) {
        for (TimeRange range : asked.given().when().ranges(asked.graph())) {
            asked.queries().churn(range, asked.given().count(TOP, 1), tally -> {
                boolean edge = tally.isEdge();
                asked.rows()
                        .write(
                                asked.time(range.to()),
                                edge ? "edge" : "vertex",
                                tally.src(),
                                edge ? tally.dst() : null,
                                edge ? tally.label() : null,
                                tally.count());
            });
        }
    }

    private static void interactions(Asking asked) {
        for (TimeRange range : asked.given().when().ranges(asked.graph())) {
            asked.queries()
                    .interactions(
                            range,
                            asked.given().count(LEAST, 1),
                            tally -> asked.rows()
                                    .write(asked.time(range.to()), tally.src(), tally.dst(), tally.count()));
        }
    }

    private static Consumer<Activity> rows(Asking asked) {
        return a -> asked.rows()
                .write(
                        asked.time(a.time()),
                        a.op().toString(),
                        a.src(),
                        a.op().isEdge() ? a.dst() : null,
                        a.op().isEdge() ? a.label() : null,
                        a.weight(),
                        JsonCell.of(a.properties()),
                        a.seq());
    }
}
