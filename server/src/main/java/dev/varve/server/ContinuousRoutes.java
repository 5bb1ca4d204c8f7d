package dev.varve.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.queries.catalog.QueryDefinition;
import dev.varve.queries.continuous.ContinuousQuery;
import dev.varve.queries.continuous.ContinuousQueryRunner;
import dev.varve.queries.continuous.ContinuousQueryService;
import dev.varve.queries.continuous.ContinuousQueryStore;
import dev.varve.queries.continuous.ResultLog;
import dev.varve.queries.continuous.SnapshotResult;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import dev.varve.server.http.Bulkhead;
import dev.varve.server.http.Exchange;
import dev.varve.server.http.Json;
import dev.varve.server.http.Problem;
import dev.varve.server.http.Route;
import dev.varve.state.internal.store.StoreView;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;

/** Registers continuous queries, and gives their results as rows or as Server-Sent Events. */
final class ContinuousRoutes {
    static final String EVENTS = "text/event-stream";

    private static final int MAX_DEFINITION = 1 << 16;
    private static final int MAX_STREAMS = 128;
    private static final Duration WAIT = Duration.ofSeconds(1);
    private static final int WAITS_FOR_A_HEARTBEAT = 10;
    private static final Parameter<String> COMMIT =
            Parameter.of("commit", "N", ValueType.TEXT, "Has no effect: results are always the newest.");

    private static final Parameter<Long> EVENT_COUNT = Parameter.of(
            "events",
            "N",
            ValueType.integer(0),
            "Answer 409 unless the query has had just N events, as a following page must.");

    private final ServedGraphs graphs;
    private final List<QueryDefinition> questions;
    private final Semaphore streams = new Semaphore(MAX_STREAMS);

    ContinuousRoutes(ServedGraphs graphs, List<QueryDefinition> questions) {
        this.graphs = graphs;
        this.questions = questions;
    }

    List<Route> all() {
        String one = ServedGraphs.PATH + "/continuous/{query}";
        return List.of(
                Route.get(
                        ServedGraphs.PATH + "/continuous",
                        "The continuous queries, and how each is getting on.",
                        List.of(),
                        Json.TYPE,
                        (exchange, given) -> list(exchange)),
                new Route(
                        "PUT",
                        one,
                        "Register a continuous query.",
                        List.of(),
                        Json.TYPE,
                        Json.TYPE,
                        (exchange, given) -> register(exchange)),
                Route.get(
                        one,
                        "A continuous query, and how it is getting on.",
                        List.of(),
                        Json.TYPE,
                        (exchange, given) -> exchange.send(200, describe(follower(exchange)))),
                new Route(
                        "DELETE",
                        one,
                        "Delete a continuous query and its results.",
                        List.of(),
                        "",
                        Json.TYPE,
                        (exchange, given) -> remove(exchange)),
                Route.get(
                        one + "/results",
                        "A continuous query's rows, each with its revision.",
                        RowResponse.parameters(ResultLog.RANGE, COMMIT, EVENT_COUNT),
                        OpenApi.ROWS,
                        this::results),
                Route.get(
                        one + "/events",
                        "An event for each result and each revision. Last-Event-ID resumes.",
                        List.of(),
                        EVENTS,
                        (exchange, given) -> stream(exchange)));
    }

    private void list(Exchange exchange) {
        ObjectNode answer = Json.object();
        ContinuousQueryService followers = graphs.of(exchange).followers();
        ArrayNode queries = answer.putArray("queries")
                .addAll(followers.all().stream().map(ContinuousRoutes::describe).toList());
        followers
                .damaged()
                .forEach((name, problem) -> queries.addObject()
                        .put("name", name)
                        .put("error", problem)
                        .putObject("parameters"));
        questions.stream().map(QueryDefinition::name).forEach(answer.putArray("questions")::add);
        exchange.send(200, answer);
    }

    private void register(Exchange exchange) {
        ServedGraphs.Served served = graphs.toChange(exchange);
        JsonNode body = Json.read(exchange.body(MAX_DEFINITION));
        if (!body.path("question").isTextual()
                || !(body.path("parameters").isObject() || !body.has("parameters"))
                || !body.properties().stream().allMatch(field -> field.getKey().matches("question|parameters|topic"))) {
            throw new BadInputException(
                    "write a definition like {\"question\": \"pagerank\", \"parameters\": {\"top\": 5}}, with a \"topic\" if you like.");
        }
        Map<String, List<String>> values = new TreeMap<>();
        for (Map.Entry<String, JsonNode> field : body.path("parameters").properties()) {
            values.put(
                    field.getKey(),
                    (field.getValue().isArray() ? field.getValue().valueStream() : Stream.of(field.getValue()))
                            .map(ContinuousRoutes::text)
                            .toList());
        }
        QueryDefinition query = ContinuousQuery.find(body.path("question").asText(), questions);
        ContinuousQuery wanted = ContinuousQuery.of(
                exchange.variable("query"),
                query,
                values,
                body.path("topic").asText(""),
                served.views().newest());
        ContinuousQuery standing = served.followers().register(wanted);
        if (!standing.asksTheSameAs(wanted)) {
            throw new Problem(
                    409,
                    "there is another continuous query " + wanted.name()
                            + " already; delete it first, or use another name.");
        }
        exchange.send(standing.equals(wanted) ? 201 : 200, describe(follower(exchange)));
    }

    private static String text(JsonNode value) {
        if (value.isNull() || value.isContainerNode()) {
            throw new BadInputException(
                    "a parameter's value must be a string, a number, true or false, or an array of those.");
        }
        return value.asText();
    }

    private void remove(Exchange exchange) {
        ContinuousQueryService followers = graphs.toChange(exchange).followers();
        String name = exchange.variable("query");
        if (!new ContinuousQueryStore(graphs.of(exchange).store().storage())
                .names()
                .contains(name)) {
            throw unknown(name);
        }
        followers.remove(name);
        exchange.send(200, Json.object().put("deleted", name));
    }

    private void results(Exchange exchange, Arguments given) {
        ContinuousQueryRunner follower = follower(exchange);
        StoreView graph = graphs.of(exchange).views().newest();
        long events = follower.log().lastNumber();
        if (given.find(EVENT_COUNT).orElse(events) != events) {
            throw new Problem(
                    409, "the results have changed since the first page; start again, or page by from and to.");
        }
        new RowResponse(exchange, given, graph.commit())
                .keep(EVENT_COUNT.name(), events)
                .write(
                        follower.definition().columnsWithRevision(),
                        rows -> follower.log().write(given, graph.timeScale(), rows));
    }

    private void stream(Exchange exchange) {
        ContinuousQueryRunner follower = follower(exchange);
        long last = follower.definition().eventNumber(Objects.toString(exchange.header("Last-Event-ID"), "0"));
        TimeScale scale = graphs.of(exchange).views().newest().timeScale();
        if (!streams.tryAcquire()) {
            throw new Problem(429, "too many event streams are open; close one.");
        }
        try {
            Exchange.Body body = exchange.stream(EVENTS);
            String error = "";
            push(body, "retry: 1000\n\n");
            for (long waits = 1; !follower.isClosed() && !Bulkhead.hasLeft(exchange); waits++) {
                for (SnapshotResult result : follower.log().awaitAfter(last, WAIT)) {
                    push(
                            body,
                            "id: " + follower.definition().eventId(result.number()) + "\ndata: "
                                    + follower.definition().event(result, scale) + "\n\n");
                    last = result.number();
                }
                if (!follower.error(Spelling.HTTP).equals(error)) {
                    error = follower.error(Spelling.HTTP);
                    push(body, "event: status\ndata: " + Json.text(describe(follower)) + "\n\n");
                } else if (waits % WAITS_FOR_A_HEARTBEAT == 0) {
                    push(body, ":\n\n");
                }
            }
            body.close();
        } catch (InterruptedException e) {
            throw new Problem(503, "the server is stopping; try again later.");
        } finally {
            streams.release();
        }
    }

    private static void push(Exchange.Body body, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        body.write(bytes, 0, bytes.length);
        body.push();
    }

    private ContinuousQueryRunner follower(Exchange exchange) {
        String name = exchange.variable("query");
        ContinuousQueryService followers = graphs.of(exchange).followers();
        return followers.all().stream()
                .filter(each -> each.definition().name().equals(name))
                .findFirst()
                .orElseThrow(() -> Optional.ofNullable(followers.damaged().get(name))
                        .map(problem -> new Problem(500, problem))
                        .orElse(unknown(name)));
    }

    private static Problem unknown(String name) {
        return new Problem(
                404,
                "there is no continuous query " + BadInputException.quote(name)
                        + "; GET /continuous lists them, and PUT registers one.");
    }

    private static ObjectNode describe(ContinuousQueryRunner follower) {
        ContinuousQuery definition = follower.definition();
        return Json.object()
                .put("name", definition.name())
                .put("question", definition.query())
                .putPOJO("parameters", definition.arguments())
                .put("topic", definition.topic().isEmpty() ? null : definition.topic())
                .put("results", follower.log().size())
                .put("revised", follower.log().revised())
                .put("events", follower.log().lastNumber())
                .put("backlog", follower.backlog())
                .put("error", follower.error(Spelling.HTTP).isEmpty() ? null : follower.error(Spelling.HTTP));
    }
}
