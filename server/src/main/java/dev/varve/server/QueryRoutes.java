package dev.varve.server;

import dev.varve.algorithms.EngineSettings;
import dev.varve.queries.catalog.Engines;
import dev.varve.queries.catalog.QueryCatalog;
import dev.varve.queries.catalog.QueryDefinition;
import dev.varve.queries.catalog.SummaryQueries;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.server.http.Bulkhead;
import dev.varve.server.http.Route;
import dev.varve.state.internal.store.StoreView;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A route for every algorithm and query. */
record QueryRoutes(ServedGraphs graphs, EngineSettings tuning) {
    /** These may read a whole graph, however little they answer. */
    private static final Set<String> HEAVY_QUERIES =
            Set.of("find", "changes", "churn", "interactions", "diff", "distance", "reachable");

    List<Route> all(QueryCatalog registry, Bulkhead light, Bulkhead heavy) {
        List<Route> routes = new ArrayList<>(List.of(
                route("/", SummaryQueries.INFO, light), route("/", SummaryQueries.SNAPSHOTS, light),
                route("/", SummaryQueries.STATS, heavy), route("/", SummaryQueries.EXPORT, heavy)));
        registry.algorithms().forEach(algorithm -> routes.add(route("/run/", algorithm, heavy)));
        for (QueryDefinition query : QueryCatalog.queries()) {
            routes.add(route("/query/", query, HEAVY_QUERIES.contains(query.name()) ? heavy : light));
        }
        return routes;
    }

    private Route route(String prefix, QueryDefinition question, Bulkhead gate) {
        List<Parameter<?>> parameters = RowResponse.parameters(question.parameters(), ServedGraphs.COMMIT);
        String path = ServedGraphs.PATH + prefix + question.name();
        return Route.rows(path, question.summary(), parameters, (exchange, given) -> {
            ServedGraphs.Served served = graphs.of(exchange);
            List<String> columns = question.header(given);
            gate.run(exchange, () -> {
                StoreView graph = served.view(given);
                RowResponse answer = new RowResponse(exchange, given, graph.commit());
                answer.write(
                        columns, rows -> question.write(graph, given, rows, Engines.runner(tuning), answer::notice));
            });
        });
    }
}
