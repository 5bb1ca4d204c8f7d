package dev.varve.server.http;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.parameter.Arguments;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.URIUtil;

/** Passes each request through the {@link AccessFilter} to its {@link Route}, and turns failures into {@link Problem}s. */
public final class Router extends Handler.Abstract {
    private static final String POLICY =
            "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private final Map<Route, List<String>> routes = new LinkedHashMap<>();
    private final AccessFilter accessFilter;
    private final Listener listener;
    private final Consumer<Throwable> failures;

    /** Is notified of each request. */
    public interface Listener {
        /** @param route the route's path, or empty if no route matched */
        void answered(String route, int status, long nanos);
    }

    /** @param failures receives the server's internal errors */
    public Router(List<Route> routes, AccessFilter accessFilter, Listener listener, Consumer<Throwable> failures) {
        this.failures = failures;
        routes.forEach(route -> this.routes.put(route, List.of(route.path().split("/", -1))));
        this.accessFilter = accessFilter;
        this.listener = listener;
    }

    /** Answers a request that Jetty itself has refused, with a problem document. */
    public static boolean refuse(Request request, Response response, Callback done) {
        String reason = Objects.toString(request.getAttribute(ErrorHandler.ERROR_MESSAGE), "the request is malformed");
        try {
            new Exchange(request, response).fail(new Problem(response.getStatus(), reason));
            done.succeeded();
        } catch (UncheckedIOException gone) {
            done.failed(gone);
        }
        return true;
    }

    @Override
    public boolean handle(Request request, Response response, Callback done) {
        long start = System.nanoTime();
        Exchange exchange = new Exchange(request, response);
        exchange.setHeader("Content-Security-Policy", POLICY);
        exchange.setHeader("X-Content-Type-Options", "nosniff");
        exchange.setHeader("Cache-Control", "no-store");
        String path = "";
        Throwable broken = null;
        try {
            accessFilter.check(exchange, isOpen(exchange.path()));
            Route route = find(request.getMethod().equals("HEAD") ? "GET" : request.getMethod(), exchange);
            path = route.path();
            Map<String, List<String>> query = isOpen(path) ? Map.of() : exchange.query();
            route.action().answer(exchange, Arguments.bind(route.name(), route.parameters(), query));
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            exchange.discardBody();
            broken = report(exchange, failure) ? null : failure;
        }
        listener.answered(path, broken == null ? response.getStatus() : 499, System.nanoTime() - start);
        if (broken == null) {
            done.succeeded();
        } else {
            // Jetty drops the connection, so that a truncated response cannot pass for a complete one.
            done.failed(broken);
        }
        return true;
    }

    /** Whether a path exposes no graph data. The dashboard's files are under {@code /app}. */
    private static boolean isOpen(String path) {
        return path.equals("/") || path.equals("/healthz") || path.startsWith("/app/");
    }

    private boolean report(Exchange exchange, Throwable failure) {
        Problem problem = Problem.of(failure);
        if (problem.status() == 500 && !(failure instanceof UncheckedIOException)) {
            failures.accept(failure);
        }
        try {
            return exchange.fail(problem);
        } catch (UncheckedIOException gone) {
            return false;
        }
    }

    private Route find(String method, Exchange exchange) {
        List<String> parts = Stream.of(exchange.path().split("/", -1))
                .map(URIUtil::decodePath)
                .toList();
        StringJoiner allowed = new StringJoiner(", ");
        for (Map.Entry<Route, List<String>> entry : routes.entrySet()) {
            Route route = entry.getKey();
            if (fits(entry.getValue(), parts)) {
                if (route.method().equals(method)) {
                    setVariables(entry.getValue(), parts, exchange);
                    return route;
                }
                allowed.add(route.method());
            }
        }
        if (allowed.length() == 0) {
            throw new Problem(404, "there is nothing at " + quote(exchange.path()) + "; " + hint(parts));
        }
        exchange.setHeader("Allow", allowed.toString());
        throw new Problem(405, "this path takes " + allowed + ".");
    }

    private static void setVariables(List<String> pattern, List<String> parts, Exchange exchange) {
        for (int i = 0; i < parts.size(); i++) {
            String part = pattern.get(i);
            if (part.startsWith("{")) {
                exchange.variables().put(part.substring(1, part.length() - 1), parts.get(i));
            }
        }
    }

    private String hint(List<String> parts) {
        Set<String> siblings = new LinkedHashSet<>();
        routes.forEach((route, pattern) -> {
            if (parts.size() > 2 && fits(pattern.subList(0, pattern.size() - 1), parts.subList(0, parts.size() - 1))) {
                siblings.add(route.name());
            }
        });
        String names = String.join(", ", siblings);
        return names.isEmpty() ? "see /api/v1/openapi.json." : "end the path with one of " + names + ".";
    }

    private static boolean fits(List<String> pattern, List<String> parts) {
        return pattern.size() == parts.size()
                && IntStream.range(0, parts.size())
                        .allMatch(i ->
                                pattern.get(i).startsWith("{") || pattern.get(i).equals(parts.get(i)));
    }
}
