package dev.varve.server.http;

import static java.util.Objects.requireNonNull;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.parameter.Arguments;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.URIUtil;

/** Takes each request past the {@link AccessFilter} to its {@link Route}, and turns any failure into a {@link Problem}. */
public final class Router extends Handler.Abstract {
    private static final String POLICY =
            "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private final Map<Route, List<String>> routes = new LinkedHashMap<>();
    private final AccessFilter guard;
    private final Listener listener;

    /** Hears of each request. */
    public interface Listener {
        /** @param route its path, or empty if there was none */
        void answered(String route, int status, long nanos);

        /** Of a failure that is the server's own. */
        void failed(Throwable failure);
    }

    public Router(List<Route> routes, AccessFilter guard, Listener listener) {
        routes.forEach(route -> this.routes.put(route, List.of(route.path().split("/", -1))));
        this.guard = guard;
        this.listener = listener;
    }

    /** For what Jetty refuses by itself. */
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
            guard.check(exchange, isOpen(exchange.path()));
            Route route = find(request.getMethod().equals("HEAD") ? "GET" : request.getMethod(), exchange);
            path = route.path();
            route.action()
                    .answer(
                            exchange,
                            Arguments.bind(
                                    route.name(), route.parameters(), isOpen(path) ? Map.of() : exchange.query()));
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            broken = report(exchange, failure) ? null : failure;
        }
        listener.answered(path, broken == null ? response.getStatus() : 499, System.nanoTime() - start);
        if (broken == null) {
            done.succeeded();
        } else {
            // Jetty drops the connection, so that a part of an answer cannot pass for the whole.
            done.failed(broken);
        }
        return true;
    }

    /** Whether a path holds nothing of the graphs. Those of the dashboard start with {@code /app}. */
    public static boolean isOpen(String path) {
        return path.equals("/") || path.equals("/healthz") || path.startsWith("/app/");
    }

    private boolean report(Exchange exchange, Throwable failure) {
        Problem problem = Problem.of(failure);
        if (problem.status() == 500 && !(failure instanceof UncheckedIOException)) {
            listener.failed(failure);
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
        List<Route> fitting = routes.entrySet().stream()
                .filter(route -> fits(route.getValue(), parts))
                .map(Map.Entry::getKey)
                .toList();
        if (fitting.isEmpty()) {
            throw new Problem(
                    404, "there is nothing at " + BadInputException.quote(exchange.path()) + "; " + hint(parts));
        }
        Route found = fitting.stream()
                .filter(route -> route.method().equals(method))
                .findFirst()
                .orElseThrow(() -> {
                    String allowed = fitting.stream().map(Route::method).collect(Collectors.joining(", "));
                    exchange.setHeader("Allow", allowed);
                    return new Problem(405, "this path takes " + allowed + ".");
                });
        List<String> pattern = requireNonNull(routes.get(found));
        for (int i = 0; i < parts.size(); i++) {
            if (pattern.get(i).startsWith("{")) {
                exchange.variables()
                        .put(pattern.get(i).substring(1, pattern.get(i).length() - 1), parts.get(i));
            }
        }
        return found;
    }

    private String hint(List<String> parts) {
        String siblings = routes.entrySet().stream()
                .filter(route -> parts.size() > 2
                        && fits(
                                route.getValue().subList(0, route.getValue().size() - 1),
                                parts.subList(0, parts.size() - 1)))
                .map(route -> route.getKey().name())
                .distinct()
                .collect(Collectors.joining(", "));
        return siblings.isEmpty() ? "see /api/v1/openapi.json." : "end the path with one of " + siblings + ".";
    }

    private static boolean fits(List<String> pattern, List<String> parts) {
        return pattern.size() == parts.size()
                && IntStream.range(0, parts.size())
                        .allMatch(i ->
                                pattern.get(i).startsWith("{") || pattern.get(i).equals(parts.get(i)));
    }
}
