package dev.varve.server;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.queries.catalog.QueryCatalog;
import dev.varve.queries.continuous.ContinuousQueryService;
import dev.varve.queries.continuous.ContinuousQueryService.Resources;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import dev.varve.server.http.Exchange;
import dev.varve.server.http.Json;
import dev.varve.server.http.Problem;
import dev.varve.server.http.Route;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;

/** The graphs that a server offers, by name. */
final class ServedGraphs implements AutoCloseable {
    static final String PATH = "/api/v1/graphs/{name}";
    static final Parameter<Long> COMMIT =
            Parameter.of("commit", "N", ValueType.integer(1), "Read this commit and not the newest.");

    private final Map<String, Served> all = new LinkedHashMap<>();
    private final Set<String> made = ConcurrentHashMap.newKeySet();
    private final boolean readOnly;

    /** One graph, with its cache and its background threads. */
    record Served(String name, Store store, ViewCache views, RateSampler sampler, ContinuousQueryService continuous) {
        StoreView view(Arguments arguments) {
            return arguments.find(COMMIT).map(views::at).orElseGet(views::newest);
        }
    }

    ServedGraphs(Map<String, Store> stores, QueryCatalog catalog, ServerSettings settings) {
        readOnly = settings.readOnly();
        Semaphore permits = new Semaphore(2, true);
        Resources resources =
                new Resources(catalog.aboutSnapshots(), settings.engineSettings(), settings.kafka(), readOnly, permits);
        stores.forEach((name, store) -> {
            ViewCache views = new ViewCache(store);
            ContinuousQueryService continuous = new ContinuousQueryService(store, views::newest, resources);
            all.put(name, new Served(name, store, views, new RateSampler(store, settings.kafka()), continuous));
        });
    }

    Collection<Served> all() {
        return all.values();
    }

    Served of(Exchange exchange) {
        String name = exchange.variable("name");
        Served served = all.get(name);
        if (served == null) {
            String known = String.join(", ", all.keySet());
            throw new Problem(404, "there is no graph " + quote(name) + "; use one of " + known + ".");
        }
        if (!made.contains(name)) {
            if (!served.store().exists()) {
                throw new Problem(
                        503,
                        "there is no graph " + quote(name)
                                + " yet; the server waits for varve ingest or varve import to make it.");
            }
            made.add(name);
        }
        return served;
    }

    Served writable(Exchange exchange) {
        if (readOnly) {
            throw new Problem(403, "the server is read-only; start it without --read-only.");
        }
        return of(exchange);
    }

    List<Route> routes() {
        String status = "The newest commit, each topic's progress, and the last minutes' rate and lag.";
        return List.of(
                Route.json("GET", "/api/v1/graphs", "The names of the graphs.", this::list),
                Route.json("GET", PATH + "/status", status, this::status));
    }

    private void list(Exchange exchange) {
        exchange.send(200, Json.object().put("read_only", readOnly).putPOJO("graphs", all.keySet()));
    }

    private void status(Exchange exchange) {
        exchange.send(200, of(exchange).sampler().status());
    }

    @Override
    public void close() {
        for (Served served : all.values()) {
            served.continuous().close();
            served.sampler().close();
        }
    }
}
