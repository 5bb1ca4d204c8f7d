package dev.varve.server;

import dev.varve.algorithms.Analysis;
import dev.varve.algorithms.Engine;
import dev.varve.algorithms.ResultSink;
import dev.varve.algorithms.Tuning;
import dev.varve.queryjob.Registry;
import dev.varve.queryjob.question.Asking;
import dev.varve.queryjob.question.Question;
import dev.varve.queryjob.question.Questions;
import dev.varve.server.http.Gate;
import dev.varve.server.http.Route;
import dev.varve.state.GraphView;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A route for every algorithm and query. */
record QuestionRoutes(Graphs graphs, Tuning tuning) {
    /** These may read a whole graph, however little they answer. */
    private static final Set<String> HEAVY_QUERIES =
            Set.of("find", "changes", "churn", "interactions", "diff", "distance", "reachable");

    List<Route> all(Registry registry, Gate light, Gate heavy) {
        List<Route> routes = new ArrayList<>(List.of(
                route("/", Questions.INFO, light), route("/", Questions.SNAPSHOTS, light),
                route("/", Questions.STATS, heavy), route("/", Questions.EXPORT, heavy)));
        Questions.algorithms(registry).forEach(algorithm -> routes.add(route("/run/", algorithm, heavy)));
        Questions.queries()
                .forEach(query ->
                        routes.add(route("/query/", query, HEAVY_QUERIES.contains(query.name()) ? heavy : light)));
        return routes;
    }

    private Route route(String prefix, Question question, Gate gate) {
        return Route.get(
                Graphs.PATH + prefix + question.name(),
                question.summary(),
                RowAnswer.parameters(question.parameters(), Graphs.COMMIT),
                OpenApi.ROWS,
                (exchange, given) -> {
                    Graphs.Served served = graphs.of(exchange);
                    List<String> columns = question.columns().apply(given);
                    gate.run(exchange, () -> {
                        GraphView graph = served.view(given);
                        RowAnswer answer = new RowAnswer(exchange, given, graph.commit());
                        answer.write(
                                columns,
                                rows -> question.answer()
                                        .accept(new Asking(graph, given, rows, this::run, answer::notice)));
                    });
                });
    }

    private void run(Analysis analysis, ResultSink sink) {
        try (Engine engine = Registry.engine(analysis.computation(), false, tuning)) {
            engine.run(analysis, sink);
        }
    }
}
