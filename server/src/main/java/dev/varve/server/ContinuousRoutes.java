package dev.varve.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.algorithms.library.Parameter;
import dev.varve.queryjob.question.Given;
import dev.varve.queryjob.question.Question;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import dev.varve.server.continuous.Definition;
import dev.varve.server.continuous.Definitions;
import dev.varve.server.continuous.Follower;
import dev.varve.server.continuous.Followers;
import dev.varve.server.continuous.Result;
import dev.varve.server.continuous.ResultLog;
import dev.varve.server.http.Exchange;
import dev.varve.server.http.Gate;
import dev.varve.server.http.Json;
import dev.varve.server.http.Problem;
import dev.varve.server.http.Route;
import dev.varve.state.GraphView;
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

    private static final int LARGEST_DEFINITION = 1 << 16;
    private static final int MOST_STREAMS = 128;
    private static final Duration WAIT = Duration.ofSeconds(1);
    private static final int WAITS_FOR_A_HEARTBEAT = 10;
    private static final Parameter COMMIT =
            new Parameter("commit", "N", "", "Has no effect: results are always the newest.");

    private static final Parameter EVENT_COUNT = new Parameter(
            "events", "N", "", "Answer 409 unless the query has had just N events, as a following page must.");

    private final Graphs graphs;
    private final List<Question> questions;
    private final Semaphore streams = new Semaphore(MOST_STREAMS);

    ContinuousRoutes(Graphs graphs, List<Question> questions) {
        this.graphs = graphs;
        this.questions = questions;
    }

    List<Route> all() {
        String one = Graphs.PATH + "/continuous/{query}";
        return List.of(
                Route.get(
                        Graphs.PATH + "/continuous",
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
                        RowAnswer.parameters(ResultLog.RANGE, COMMIT, EVENT_COUNT),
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
        Followers followers = graphs.of(exchange).followers();
        ArrayNode queries = answer.putArray("queries")
                .addAll(followers.all().stream().map(ContinuousRoutes::describe).toList());
        followers
                .damaged()
                .forEach((name, problem) -> queries.addObject()
                        .put("name", name)
                        .put("error", problem)
                        .putObject("parameters"));
        questions.stream().map(Question::name).forEach(answer.putArray("questions")::add);
        exchange.send(200, answer);
    }

    private void register(Exchange exchange) {
        Graphs.Served served = graphs.toChange(exchange);
        JsonNode body = Json.read(exchange.body(LARGEST_DEFINITION));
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
        Given given = new Given(body.path("question").asText(), values);
        Definition wanted = Definition.of(
                exchange.variable("query"),
                given,
                body.path("topic").asText(""),
                questions,
                served.views().newest());
        Definition standing = served.followers().register(wanted);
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
        Followers followers = graphs.toChange(exchange).followers();
        String name = exchange.variable("query");
        if (!new Definitions(graphs.of(exchange).store().storage()).names().contains(name)) {
            throw unknown(name);
        }
        followers.remove(name);
        exchange.send(200, Json.object().put("deleted", name));
    }

    private void results(Exchange exchange, Given given) {
        Follower follower = follower(exchange);
        GraphView graph = graphs.of(exchange).views().newest();
        long events = follower.log().lastNumber();
        if (given.number(EVENT_COUNT.name(), 0, events) != events) {
            throw new Problem(
                    409, "the results have changed since the first page; start again, or page by from and to.");
        }
        new RowAnswer(exchange, given.with(EVENT_COUNT.name(), List.of(Long.toString(events))), graph.commit())
                .write(
                        follower.definition().columnsWithRevision(),
                        rows -> follower.log().write(given, graph.timeScale(), rows));
    }

    private void stream(Exchange exchange) {
        Follower follower = follower(exchange);
        long last = follower.definition().eventNumber(Objects.toString(exchange.header("Last-Event-ID"), "0"));
        TimeScale scale = graphs.of(exchange).views().newest().timeScale();
        if (!streams.tryAcquire()) {
            throw new Problem(429, "too many event streams are open; close one.");
        }
        try {
            Exchange.Body body = exchange.stream(EVENTS);
            String error = "";
            push(body, "retry: 1000\n\n");
            for (long waits = 1; !follower.isClosed() && !Gate.hasLeft(exchange); waits++) {
                for (Result result : follower.log().awaitAfter(last, WAIT)) {
                    push(
                            body,
                            "id: " + follower.definition().eventId(result.number()) + "\ndata: "
                                    + follower.definition().event(result, scale) + "\n\n");
                    last = result.number();
                }
                if (!follower.error().equals(error)) {
                    error = follower.error();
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

    private Follower follower(Exchange exchange) {
        String name = exchange.variable("query");
        Followers followers = graphs.of(exchange).followers();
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

    private static ObjectNode describe(Follower follower) {
        Definition definition = follower.definition();
        return Json.object()
                .put("name", definition.name())
                .put("question", definition.given().question())
                .putPOJO("parameters", definition.given().values())
                .put("topic", definition.topic().isEmpty() ? null : definition.topic())
                .put("results", follower.log().size())
                .put("revised", follower.log().revised())
                .put("events", follower.log().lastNumber())
                .put("backlog", follower.backlog())
                .put("error", follower.error().isEmpty() ? null : Problem.withoutDashes(follower.error()));
    }
}
