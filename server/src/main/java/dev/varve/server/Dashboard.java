package dev.varve.server;

import dev.varve.server.http.Exchange;
import dev.varve.server.http.Problem;
import dev.varve.server.http.Route;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** The page and its files, all of which come from the class path. */
final class Dashboard {
    private static final String OWN = "/dev/varve/server/dashboard/";
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Map<String, String> TYPES = Map.of(
            "html",
            "text/html; charset=utf-8",
            "js",
            "text/javascript; charset=utf-8",
            "css",
            "text/css; charset=utf-8",
            "svg",
            "image/svg+xml");

    private Dashboard() {}

    static List<Route> routes() {
        return List.of(
                Route.get("/", "", "", exchange -> send(exchange, "index.html")),
                Route.get("/app/{file}", "", "", exchange -> send(exchange, exchange.variable("file"))));
    }

    static byte[] resource(String path) {
        try (InputStream in = Dashboard.class.getResourceAsStream(path)) {
            if (in == null) {
                throw missing();
            }
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void send(Exchange exchange, String file) {
        String type = TYPES.get(file.substring(file.lastIndexOf('.') + 1));
        if (type == null || !file.matches("\\w+(\\.\\w+)+")) {
            throw missing();
        }
        exchange.send(200, type, resource((file.startsWith("uPlot.") ? UPLOT : OWN) + file));
    }

    private static Problem missing() {
        return new Problem(404, "the dashboard has no such file.");
    }
}
