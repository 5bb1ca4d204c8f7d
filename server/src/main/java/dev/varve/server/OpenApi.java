package dev.varve.server;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.server.http.Json;
import dev.varve.server.http.Route;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The OpenAPI document, which is made from the routes. */
final class OpenApi {

    private static final Pattern VARIABLE = Pattern.compile("\\{(\\w+)}");

    private OpenApi() {}

    static Route route(List<Route> others) {
        ObjectNode document = (ObjectNode) Json.read(Dashboard.resource("/dev/varve/server/openapi.json"));
        Route own =
                Route.json("GET", "/api/v1/openapi.json", "This document.", exchange -> exchange.send(200, document));
        Stream.concat(others.stream(), Stream.of(own)).forEach(route -> describe(route, document));
        return own;
    }

    private static void describe(Route route, ObjectNode document) {
        String method = route.method().toLowerCase(Locale.ROOT);
        ObjectNode operation = document.withObjectProperty("paths")
                .withObjectProperty(route.path())
                .putObject(method);
        String path = route.path().replace(ServedGraphs.PATH, "").replace("/api/v1", "");
        operation.put("operationId", method + path.replaceAll("\\W+", "_").replaceFirst("_$", ""));
        ArrayNode parameters = operation.put("summary", route.summary()).putArray("parameters");
        for (Matcher variable = VARIABLE.matcher(route.path()); variable.find(); ) {
            addText(parameters, variable.group(1), "path").put("required", true);
        }
        route.parameters().forEach(parameter -> describe(parameter, parameters));
        boolean activities = route.path().endsWith("/activities");
        if (activities || route.responseType().equals(ContinuousRoutes.EVENTS)) {
            addText(parameters, activities ? ActivityRoute.KEY : "Last-Event-ID", "header");
        }
        if (!route.requestType().isEmpty()) {
            ObjectNode content =
                    operation.putObject("requestBody").put("required", true).putObject("content");
            String json = activities ? "Activities" : "Definition";
            schema(content, route.requestType(), route.requestType().equals(Json.TYPE) ? json : "Text");
        }
        ObjectNode responses = operation.putObject("responses");
        ObjectNode content = addResponse(responses, "2XX", "The answer.");
        if (route.responseType().equals(Route.ROWS)) {
            schema(content, Json.TYPE, "Rows");
            schema(content, "text/csv", "Text");
            schema(content, "application/x-ndjson", "Text");
        } else {
            String json = activities ? "Receipt" : "Object";
            schema(content, route.responseType(), route.responseType().equals(Json.TYPE) ? json : "Text");
        }
        schema(addResponse(responses, "default", "What went wrong."), "application/problem+json", "Problem");
    }

    private static void describe(Parameter<?> parameter, ArrayNode parameters) {
        ObjectNode entry = parameters.addObject().put("name", parameter.name()).put("in", "query");
        entry.put("description", parameter.help().spell(Spelling.HTTP));
        ObjectNode schema = entry.putObject("schema");
        ObjectNode value = parameter.repeats() ? schema.put("type", "array").putObject("items") : schema;
        value.put("type", parameter.isSwitch() ? "boolean" : "string");
    }

    private static ObjectNode addText(ArrayNode parameters, String name, String location) {
        ObjectNode parameter = parameters.addObject().put("name", name).put("in", location);
        parameter.putObject("schema").put("type", "string");
        return parameter;
    }

    private static ObjectNode addResponse(ObjectNode responses, String status, String description) {
        return responses.putObject(status).put("description", description).putObject("content");
    }

    private static void schema(ObjectNode content, String type, String name) {
        content.putObject(type).putObject("schema").put("$ref", "#/components/schemas/" + name);
    }
}
