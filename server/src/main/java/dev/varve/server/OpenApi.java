package dev.varve.server;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.server.http.Json;
import dev.varve.server.http.Route;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The OpenAPI document, which is made from the routes. */
final class OpenApi {
    /** Stands for the three forms of rows, as a route's media type. */
    static final String ROWS = "rows";

    private static final Pattern VARIABLE = Pattern.compile("\\{(\\w+)}");

    private OpenApi() {}

    static Route route(List<Route> others) {
        ObjectNode document = (ObjectNode) Json.read(Dashboard.resource("/dev/varve/server/openapi.json"));
        Route own = Route.get(
                "/api/v1/openapi.json",
                "This document.",
                List.of(),
                Json.TYPE,
                (exchange, given) -> exchange.send(200, document));
        Stream.concat(others.stream(), Stream.of(own))
                .forEach(route -> describe(
                        route,
                        document.withObjectProperty("paths")
                                .withObjectProperty(route.path())
                                .putObject(route.method().toLowerCase(Locale.ROOT))));
        return own;
    }

    private static void describe(Route route, ObjectNode operation) {
        String id = route.method().toLowerCase(Locale.ROOT)
                + route.path()
                        .replace(ServedGraphs.PATH, "")
                        .replace("/api/v1", "")
                        .replaceAll("\\W+", "_")
                        .replaceFirst("_$", "");
        operation.put("operationId", id).put("summary", route.summary());
        ArrayNode parameters = operation.putArray("parameters");
        VARIABLE.matcher(route.path())
                .results()
                .forEach(variable -> parameters
                        .addObject()
                        .put("name", variable.group(1))
                        .put("in", "path")
                        .put("required", true)
                        .putObject("schema")
                        .put("type", "string"));
        route.parameters().forEach(parameter -> describe(parameter, parameters.addObject()));
        boolean activities = route.path().endsWith("/activities");
        if (activities || route.gives().equals(ContinuousRoutes.EVENTS)) {
            parameters
                    .addObject()
                    .put("name", activities ? ActivityRoute.KEY : "Last-Event-ID")
                    .put("in", "header")
                    .putObject("schema")
                    .put("type", "string");
        }
        if (!route.takes().isEmpty()) {
            ObjectNode content =
                    operation.putObject("requestBody").put("required", true).putObject("content");
            schema(
                    content,
                    route.takes(),
                    activities ? "Activities" : route.takes().equals(Json.TYPE) ? "Definition" : "Text");
        }
        ObjectNode responses = operation.putObject("responses");
        ObjectNode content =
                responses.putObject("2XX").put("description", "The answer.").putObject("content");
        if (route.gives().equals(ROWS)) {
            schema(content, Json.TYPE, "Rows");
            schema(content, "text/csv", "Text");
            schema(content, "application/x-ndjson", "Text");
        } else {
            schema(
                    content,
                    route.gives(),
                    activities ? "Receipt" : route.gives().equals(Json.TYPE) ? "Object" : "Text");
        }
        schema(
                responses
                        .putObject("default")
                        .put("description", "What went wrong.")
                        .putObject("content"),
                "application/problem+json",
                "Problem");
    }

    private static void describe(Parameter<?> parameter, ObjectNode into) {
        ObjectNode schema = into.put("name", parameter.name())
                .put("in", "query")
                .put("description", parameter.help().spell(Spelling.HTTP))
                .putObject("schema");
        (parameter.repeats() ? schema.put("type", "array").putObject("items") : schema)
                .put("type", parameter.isSwitch() ? "boolean" : "string");
    }

    private static void schema(ObjectNode content, String type, String name) {
        content.putObject(type).putObject("schema").put("$ref", "#/components/schemas/" + name);
    }
}
