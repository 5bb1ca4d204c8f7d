package dev.varve.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import dev.varve.server.http.Json;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.state.internal.store.StoreView;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A server of the test's own, and requests to it. */
final class Client implements AutoCloseable {
    static final String G = "/api/v1/graphs/g";

    final Server server;
    final List<Throwable> failures = new CopyOnWriteArrayList<>();
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    record Answer(int status, String type, String text) {
        JsonNode json() {
            return Json.read(text.getBytes(UTF_8));
        }

        /** Each row's cells with spaces between them. */
        List<String> rows() {
            assertThat(status).as(text).isEqualTo(200);
            return json().get("rows")
                    .valueStream()
                    .map(row -> row.valueStream().map(JsonNode::asText).collect(Collectors.joining(" ")))
                    .toList();
        }

        void assertProblem(int expected, String advice) {
            assertThat(status).as(text).isEqualTo(expected);
            assertThat(type).isEqualTo("application/problem+json");
            assertThat(json().get("status").asInt()).isEqualTo(expected);
            assertThat(json().get("detail").asText()).contains(advice);
        }
    }

    Client(Store store) {
        this(store, ServerSettings.local(0, null));
    }

    Client(Store store, ServerSettings settings) {
        server = new Server(Map.of("g", store, "a b%", store), settings, failures::add);
    }

    static StoreView commit(Store store, Activity... activities) {
        try (StoreImport adding = store.startImport(true)) {
            Stream.of(activities).forEach(adding::add);
            return adding.commit(TimeScale.TICKS);
        }
    }

    static Activity edge(long time, String src, String dst) {
        return Activity.edge(time, Op.ADD_EDGE, src, dst);
    }

    Answer get(String path, String... headers) {
        return send("GET", path, "", headers);
    }

    Answer send(String method, String path, String body, String... headers) {
        HttpResponse<String> response = start(method, path, body, HttpResponse.BodyHandlers.ofString(), headers)
                .join();
        return new Answer(
                response.statusCode(),
                response.headers().firstValue("Content-Type").orElse(""),
                response.body());
    }

    <T> CompletableFuture<HttpResponse<T>> start(
            String method, String path, String body, HttpResponse.BodyHandler<T> handler, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(server.address() + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body));
        return http.sendAsync((headers.length == 0 ? request : request.headers(headers)).build(), handler);
    }

    /** Sends a request as it is written, for what Java's client will not do. */
    Socket open(String head) throws IOException {
        Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), server.address().getPort());
        socket.getOutputStream().write((head + "\r\nConnection: close\r\n\r\n").getBytes(UTF_8));
        return socket;
    }

    String raw(String head) throws IOException {
        try (Socket socket = open(head)) {
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    @Override
    public void close() {
        server.close();
    }
}
