package dev.varve.server;

import dev.varve.queries.continuous.ContinuousQuery;
import dev.varve.queries.continuous.ContinuousQueryRunner;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.VarveException;
import dev.varve.server.ServedGraphs.Served;
import dev.varve.server.http.Bulkhead;
import dev.varve.server.http.Exchange;
import dev.varve.server.http.Json;
import dev.varve.server.http.Route;
import dev.varve.server.http.Router;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.storage.Storage;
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
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;

/** The routes for health probes and Prometheus. */
final class Metrics implements Router.Listener {
    private final PrometheusRegistry registry = new PrometheusRegistry();
    private final ServedGraphs graphs;
    /** By the store's location, so that a scrape walks each folder once. */
    private final Map<String, Storage.Usage> usage = new ConcurrentHashMap<>();

    private final Histogram requests = Histogram.builder()
            .name("varve_http_request_seconds")
            .help("How long requests took.")
            .labelNames("route", "status")
            .classicOnly()
            .withoutExemplars()
            .register(registry);

    Metrics(ServedGraphs graphs, Map<String, Bulkhead> bulkheads) {
        this.graphs = graphs;

        ofBulkhead("varve_requests_running", "Requests that are running.", bulkheads, Bulkhead::running);
        ofBulkhead("varve_requests_waiting", "Requests in a queue.", bulkheads, Bulkhead::waiting);
        Runtime jvm = Runtime.getRuntime();
        Consumer<GaugeWithCallback.Callback> heap = out -> out.call((double) (jvm.totalMemory() - jvm.freeMemory()));
        gauge("varve_heap_used_bytes", "Heap in use.", heap);
        perGraph("varve_graph_readable", "1 if the newest commit can be read.", Metrics::readable, "graph");
        ofCommit("varve_graph_commit", "The newest commit's number.", StoreView::commit);
        ofCommit(
                "varve_graph_commit_timestamp_seconds",
                "When the newest commit was made.",
                graph -> graph.manifest().stamp().committedAt() / 1000);
        ofCommit("varve_graph_activities", "Activities stored.", StoreView::activities);
        ofCommit("varve_graph_bytes", "The size of the newest commit's files.", StoreView::bytes);
        ofDisk("varve_graph_disk_bytes", "The size of all files in the store's folder.", Storage.Usage::bytes);
        ofDisk("varve_graph_disk_files", "The number of files in the store's folder.", Storage.Usage::files);
        ofCommit(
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
                "varve_topic_skipped_records",
                "Tombstones, and other records that stand for no activity.",
                (served, stream) -> Optional.of(stream.counts().skipped()));
        ofTopic(
                "varve_topic_lag_records",
                "Records not yet committed.",
                (served, stream) -> served.sampler().lag(stream.topic()));
        ofQuery(
                "varve_continuous_backlog",
                "Sealed snapshots that wait for a result or a revision.",
                ContinuousQueryRunner::backlog);
        ofQuery(
                "varve_continuous_failing",
                "1 while a continuous query has an error.",
                runner -> runner.error(Spelling.HTTP).isEmpty() ? 0 : 1);
    }

    List<Route> routes() {
        Consumer<Exchange> health = exchange -> exchange.send(200, Json.object().put("status", "ok"));
        return List.of(
                Route.json("GET", "/healthz", "Whether the server is up. Needs no token.", health),
                Route.get("/metrics", "Metrics for Prometheus.", "text/plain", this::scrape));
    }

    @Override
    public void answered(String route, int status, long nanos) {
        requests.labelValues(route, Integer.toString(status)).observe((double) nanos / 1e9);
    }

    private void scrape(Exchange exchange) {
        usage.clear();
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try {
            PrometheusTextFormatWriter.create().write(text, registry.scrape());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        exchange.send(200, PrometheusTextFormatWriter.CONTENT_TYPE, text.toByteArray());
    }

    private void ofBulkhead(String name, String help, Map<String, Bulkhead> bulkheads, ToIntFunction<Bulkhead> figure) {
        Consumer<GaugeWithCallback.Callback> values =
                out -> bulkheads.forEach((kind, each) -> out.call(figure.applyAsInt(each), kind));
        gauge(name, help, values, "kind");
    }

    private void ofCommit(String name, String help, ToLongFunction<StoreView> figure) {
        BiConsumer<Served, GaugeWithCallback.Callback> values = (served, out) ->
                newest(served).ifPresent(graph -> out.call((double) figure.applyAsLong(graph), served.name()));
        perGraph(name, help, values, "graph");
    }

    private void ofDisk(String name, String help, ToLongFunction<Storage.Usage> figure) {
        ofCommit(
                name,
                help,
                graph -> figure.applyAsLong(usage.computeIfAbsent(graph.location(), same -> graph.usage())));
    }

    private void ofTopic(String name, String help, BiFunction<Served, StreamEntry, Optional<Long>> figure) {
        BiConsumer<Served, GaugeWithCallback.Callback> values = (served, out) -> {
            for (StreamEntry stream : newest(served).map(RateSampler::streams).orElse(List.of())) {
                figure.apply(served, stream)
                        .ifPresent(value -> out.call(value.doubleValue(), served.name(), stream.topic()));
            }
        };
        perGraph(name, help, values, "graph", "topic");
    }

    private void ofQuery(String name, String help, ToIntFunction<ContinuousQueryRunner> figure) {
        BiConsumer<Served, GaugeWithCallback.Callback> values = (served, out) -> {
            for (ContinuousQueryRunner runner : served.continuous().known()) {
                ContinuousQuery query = runner.definition();
                out.call(figure.applyAsInt(runner), served.name(), query.name());
            }
        };
        perGraph(name, help, values, "graph", "query");
    }

    private void perGraph(
            String name, String help, BiConsumer<Served, GaugeWithCallback.Callback> values, String... labels) {
        gauge(name, help, out -> graphs.all().forEach(served -> values.accept(served, out)), labels);
    }

    private void gauge(String name, String help, Consumer<GaugeWithCallback.Callback> values, String... labels) {
        GaugeWithCallback.builder()
                .name(name)
                .help(help)
                .labelNames(labels)
                .callback(values)
                .register(registry);
    }

    private static void readable(Served served, GaugeWithCallback.Callback out) {
        out.call(newest(served).isPresent() ? 1 : 0, served.name());
    }

    private static Optional<StoreView> newest(Served served) {
        try {
            return Optional.of(served.store().latest());
        } catch (VarveException unreadable) {
            return Optional.empty();
        }
    }
}
