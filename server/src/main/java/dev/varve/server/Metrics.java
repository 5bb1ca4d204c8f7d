package dev.varve.server;

import dev.varve.queries.continuous.ContinuousQueryRunner;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.VarveException;
import dev.varve.server.http.Bulkhead;
import dev.varve.server.http.Exchange;
import dev.varve.server.http.Json;
import dev.varve.server.http.Route;
import dev.varve.server.http.Router;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.store.StoreView;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/** What probes and Prometheus ask for. */
final class Metrics implements Router.Listener {
    private final PrometheusRegistry registry = new PrometheusRegistry();
    private final ServedGraphs graphs;
    private final Consumer<Throwable> failures;
    private final Histogram requests = Histogram.builder()
            .name("varve_http_request_seconds")
            .help("How long requests took.")
            .labelNames("route", "status")
            .classicOnly()
            .withoutExemplars()
            .register(registry);

    Metrics(ServedGraphs graphs, Map<String, Bulkhead> gates, Consumer<Throwable> failures) {
        this.graphs = graphs;
        this.failures = failures;
        gauge(
                "varve_requests_running",
                "Requests at work.",
                out -> gates.forEach((kind, gate) -> out.call(gate.running(), kind)),
                "kind");
        gauge(
                "varve_requests_waiting",
                "Requests in a queue.",
                out -> gates.forEach((kind, gate) -> out.call(gate.waiting(), kind)),
                "kind");
        gauge(
                "varve_heap_used_bytes",
                "Heap in use.",
                out -> out.call((double) (Runtime.getRuntime().totalMemory()
                        - Runtime.getRuntime().freeMemory())));
        gauge(
                "varve_graph_readable",
                "1 if the newest commit can be read.",
                out -> graphs.all().forEach(served -> out.call(newest(served).isPresent() ? 1 : 0, served.name())),
                "graph");
        ofGraph("varve_graph_commit", "The newest commit's number.", StoreView::commit);
        ofGraph(
                "varve_graph_commit_timestamp_seconds",
                "When it was made.",
                graph -> graph.manifest().stamp().committedAt() / 1000);
        ofGraph("varve_graph_activities", "Activities stored.", StoreView::activities);
        ofGraph("varve_graph_bytes", "The size of the newest commit's files.", StoreView::bytes);
        ofGraph(
                "varve_graph_ungrouped_segments",
                "Segments that await compaction.",
                graph -> graph.manifest().segments().size());
        ofTopic(
                "varve_topic_late_activities",
                "Activities that came behind the watermark.",
                (served, stream) -> Optional.of(stream.counts().late()));
        ofTopic(
                "varve_topic_rejected_records",
                "Records sent to the dead letters.",
                (served, stream) -> Optional.of(stream.counts().rejected()));
        ofTopic(
                "varve_topic_lag_records",
                "Records not yet committed.",
                (served, stream) -> served.pulse().lag(stream.topic()));
        ofQuery("varve_continuous_backlog", "Sealed snapshots without a result.", ContinuousQueryRunner::backlog);
        ofQuery(
                "varve_continuous_failing",
                "1 while a continuous query has an error.",
                follower -> follower.error(Spelling.HTTP).isEmpty() ? 0 : 1);
    }

    List<Route> routes() {
        return List.of(
                Route.get(
                        "/healthz",
                        "Whether the server is up. Needs no token.",
                        List.of(),
                        Json.TYPE,
                        (exchange, given) -> exchange.send(200, Json.object().put("status", "ok"))),
                Route.get(
                        "/metrics",
                        "Metrics for Prometheus.",
                        List.of(),
                        "text/plain",
                        (exchange, given) -> scrape(exchange)));
    }

    @Override
    public void answered(String route, int status, long nanos) {
        requests.labelValues(route, Integer.toString(status)).observe((double) nanos / 1e9);
    }

    @Override
    public void failed(Throwable failure) {
        failures.accept(failure);
    }

    private void scrape(Exchange exchange) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try {
            PrometheusTextFormatWriter.create().write(text, registry.scrape());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        exchange.send(200, PrometheusTextFormatWriter.CONTENT_TYPE, text.toByteArray());
    }

    private void ofGraph(String name, String help, ToLongFunction<StoreView> figure) {
        gauge(
                name,
                help,
                out -> graphs.all()
                        .forEach(served -> newest(served)
                                .ifPresent(graph -> out.call((double) figure.applyAsLong(graph), served.name()))),
                "graph");
    }

    private void ofTopic(
            String name, String help, BiFunction<ServedGraphs.Served, StreamEntry, Optional<Long>> figure) {
        gauge(
                name,
                help,
                out -> {
                    for (ServedGraphs.Served served : graphs.all()) {
                        for (StreamEntry stream :
                                newest(served).map(RateSampler::streams).orElse(List.of())) {
                            figure.apply(served, stream)
                                    .ifPresent(value -> out.call(value.doubleValue(), served.name(), stream.topic()));
                        }
                    }
                },
                "graph",
                "topic");
    }

    private void ofQuery(String name, String help, ToLongFunction<ContinuousQueryRunner> figure) {
        gauge(
                name,
                help,
                out -> {
                    for (ServedGraphs.Served served : graphs.all()) {
                        served.followers()
                                .known()
                                .forEach(follower -> out.call(
                                        (double) figure.applyAsLong(follower),
                                        served.name(),
                                        follower.definition().name()));
                    }
                },
                "graph",
                "query");
    }

    private void gauge(String name, String help, Consumer<GaugeWithCallback.Callback> values, String... labels) {
        GaugeWithCallback.builder()
                .name(name)
                .help(help)
                .labelNames(labels)
                .callback(values)
                .register(registry);
    }

    private static Optional<StoreView> newest(ServedGraphs.Served served) {
        try {
            return Optional.of(served.store().latest());
        } catch (VarveException unreadable) {
            return Optional.empty();
        }
    }
}
