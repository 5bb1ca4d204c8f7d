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
record QueryRoutes(ServedGraphs graphs, EngineSettings settings) {
    /** Queries that may read a whole graph, however small their result. */
    private static final Set<String> HEAVY_QUERIES =
            Set.of("find", "changes", "churn", "interactions", "diff", "distance", "reachable");

    List<Route> all(QueryCatalog catalog, Bulkhead light, Bulkhead heavy) {
        List<Route> routes = new ArrayList<>(List.of(
                route("/", SummaryQueries.INFO, light),
                route("/", SummaryQueries.SNAPSHOTS, light),
                route("/", SummaryQueries.SCHEMA, heavy),
                route("/", SummaryQueries.STATS, heavy),
                route("/", SummaryQueries.EXPORT, heavy)));
        catalog.algorithms().forEach(algorithm -> routes.add(route("/run/", algorithm, heavy)));
        for (QueryDefinition query : QueryCatalog.queries()) {
            routes.add(route("/query/", query, HEAVY_QUERIES.contains(query.name()) ? heavy : light));
        }
        return routes;
    }

    private Route route(String prefix, QueryDefinition query, Bulkhead bulkhead) {
        List<Parameter<?>> parameters = RowResponse.parameters(query.parameters(), ServedGraphs.COMMIT);
        String path = ServedGraphs.PATH + prefix + query.name();
        return Route.rows(path, query.summary(), parameters, (exchange, arguments) -> {
            ServedGraphs.Served served = graphs.of(exchange);
            List<String> columns = query.header(arguments);
            bulkhead.run(exchange, () -> {
                StoreView graph = served.view(arguments).within(settings.memory());
                RowResponse answer = new RowResponse(exchange, arguments, graph.commit());
                answer.write(
                        columns, rows -> query.write(graph, arguments, rows, Engines.runner(settings), answer::notice));
            });
        });
    }
}
