package dev.varve.cli.stream;

import dev.varve.cli.terminal.Console;
import dev.varve.ingestjob.IngestSettings;
import dev.varve.kafka.client.BrokerException;
import dev.varve.kafka.client.Topics;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.state.internal.commit.StreamCounts;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.time.Duration;
import java.util.Locale;

/** The status of an ingest job, read from the store and the brokers. */
final class IngestStatus implements AutoCloseable {
    private static final long RATE_NANOS = 3_000_000_000L;

    private final Store store;
    private final IngestSettings settings;
    private final Topics topics;
    private final StreamCounts atStart;
    private long sampledAt = System.nanoTime();
    private long sampled;
    private long rate;

    IngestStatus(Store store, IngestSettings settings) {
        this.store = store;
        this.settings = settings;
        atStart = stream(store.latest()).counts();
        sampled = atStart.activities();
        topics = new Topics(settings.kafka(), Duration.ofSeconds(3));
    }

    String line() {
        StoreView graph = store.latest();
        StreamEntry stream = stream(graph);
        StreamCounts counts = stream.counts();
        long now = System.nanoTime();
        if (now - sampledAt >= RATE_NANOS) {
            rate = Math.round((double) (counts.activities() - sampled) * 1e9 / (double) (now - sampledAt));
            sampled = counts.activities();
            sampledAt = now;
        }
        String watermark = time(graph, stream.position().watermark());
        Message totals =
                Message.of("%,d stored, %,d late, %,d rejected", counts.activities(), counts.late(), counts.rejected());
        return String.format(Locale.ROOT, "%,d/s, %s, watermark %s, %s", rate, lag(stream), watermark, totals);
    }

    String summary() {
        StoreView graph = store.latest();
        StreamEntry stream = stream(graph);
        long rejected = stream.counts().rejected() - atStart.rejected();
        long skipped = stream.counts().skipped() - atStart.skipped();
        return String.format(
                Locale.ROOT,
                "Ingested %s, %,d of them late, and rejected %,d%s.%s The graph is at commit %d, sealed through %s.",
                Console.count(stream.counts().activities() - atStart.activities(), "activity", "activities"),
                stream.counts().late() - atStart.late(),
                rejected,
                rejected == 0 ? "" : " (see the topic " + settings.deadLetterTopic() + ")",
                skipped == 0
                        ? ""
                        : " Skipped "
                                + Console.count(skipped, "tombstone or other record", "tombstones or other records")
                                + " without an edge.",
                graph.commit(),
                time(graph, stream.position().sealed()));
    }

    @Override
    public void close() {
        topics.close();
    }

    private String lag(StreamEntry stream) {
        try {
            long lag = stream.position().lag(topics.require(settings.topic()).ends());
            return String.format(Locale.ROOT, "lag %,d", lag);
        } catch (BrokerException e) {
            return "no answer from " + settings.kafka();
        } catch (BadInputException e) {
            return "the topic is gone";
        }
    }

    private StreamEntry stream(StoreView graph) {
        return graph.manifest().stream(settings.topic()).orElseThrow();
    }

    private static String time(StoreView graph, long time) {
        return StreamPosition.known(time).isEmpty() ? "none" : graph.timeScale().format(time);
    }
}
