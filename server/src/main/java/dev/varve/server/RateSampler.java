package dev.varve.server;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.formats.write.TimeCell;
import dev.varve.kafka.client.KafkaSettings;
import dev.varve.kafka.client.Topics;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.VarveException;
import dev.varve.server.http.Json;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Samples once a second how fast a graph grows, and how far it is behind its topics. */
final class RateSampler implements AutoCloseable {
    private static final int SAMPLES = 300;

    /** Commits come about once a second too, so a rate spans several samples. */
    private static final int SMOOTHING = 4;

    private final Store store;
    private final @Nullable KafkaSettings kafka;
    private final List<Sample> samples = new ArrayList<>();
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, "varve-rate-sampler"));
    private volatile @Nullable Topics topics;

    /** @param lags by topic; a topic is missing if its brokers did not answer */
    private record Sample(long clock, long activities, double rate, Map<String, Long> lags) {}

    @SuppressWarnings("FutureReturnValueIgnored") // A sample does not fail.
    RateSampler(Store store, @Nullable KafkaSettings kafka) {
        this.store = store;
        this.kafka = kafka;
        thread.scheduleWithFixedDelay(this::sample, 0, 1, TimeUnit.SECONDS);
    }

    /** The current entry of each topic that the graph reads or has read. */
    static List<StreamEntry> streams(StoreView graph) {
        Manifest manifest = graph.manifest();
        return manifest.streams().stream()
                .filter(stream -> manifest.stream(stream.topic()).orElseThrow().equals(stream))
                .toList();
    }

    synchronized Optional<Long> lag(String topic) {
        return samples.isEmpty()
                ? Optional.empty()
                : Optional.ofNullable(samples.get(samples.size() - 1).lags.get(topic));
    }

    ObjectNode status() {
        StoreView graph = store.latest();
        TimeScale scale = graph.timeScale();
        ObjectNode status = Json.object()
                .put("commit", graph.commit())
                .put("directed", graph.directed())
                .put("calendar", scale.isCalendar())
                .put("activities", graph.activities())
                .put("bytes", graph.bytes())
                .putPOJO("first", TimeCell.of(scale, graph.firstTime()))
                .putPOJO("last", TimeCell.of(scale, graph.lastTime()));
        ArrayNode all = status.putArray("topics");
        for (StreamEntry stream : streams(graph)) {
            StreamPosition position = stream.position();
            all.addObject()
                    .put("topic", stream.topic())
                    .put("period", stream.period().format(scale))
                    .putPOJO("watermark", TimeCell.of(scale, StreamPosition.known(position.watermark())))
                    .putPOJO("sealed", TimeCell.of(scale, StreamPosition.known(position.sealed())))
                    .put("activities", stream.counts().activities())
                    .put("late", stream.counts().late())
                    .put("rejected", stream.counts().rejected())
                    .put("skipped", stream.counts().skipped())
                    .put("lag", lag(stream.topic()).orElse(null));
        }
        ArrayNode recent = status.putArray("recent");
        synchronized (this) {
            samples.forEach(sample -> recent.addObject()
                    .put("clock", sample.clock)
                    .put("rate", sample.rate)
                    .put("lag", sample.lags.values().stream().reduce(Long::sum).orElse(null)));
        }
        return status;
    }

    @Override
    public void close() {
        thread.shutdownNow();
        Optional.ofNullable(topics).ifPresent(Topics::close);
    }

    private void sample() {
        try {
            StoreView graph = store.latest();
            long now = System.currentTimeMillis();
            Map<String, Long> lags = new HashMap<>();
            streams(graph).forEach(stream -> measureLag(stream).ifPresent(lag -> lags.put(stream.topic(), lag)));
            add(now, graph.activities(), lags);
        } catch (RuntimeException | OutOfMemoryError unreadable) {
            // The chart gets a gap, and requests for the graph report the cause.
        }
    }

    private synchronized void add(long now, long activities, Map<String, Long> lags) {
        double rate = 0;
        if (!samples.isEmpty()) {
            Sample earlier = samples.get(Math.max(0, samples.size() - SMOOTHING));
            long added = Math.max(0, activities - earlier.activities);
            rate = 1000.0 * (double) added / (double) Math.max(1, now - earlier.clock);
        }
        samples.add(new Sample(now, activities, rate, lags));
        if (samples.size() > SAMPLES) {
            samples.remove(0);
        }
    }

    private Optional<Long> measureLag(StreamEntry stream) {
        try {
            if (topics == null && kafka != null) {
                topics = new Topics(kafka, Duration.ofSeconds(2));
            }
            StreamPosition position = stream.position();
            return Optional.ofNullable(topics)
                    .map(open -> position.lag(open.require(stream.topic()).ends()));
        } catch (VarveException unanswered) {
            return Optional.empty();
        }
    }
}
