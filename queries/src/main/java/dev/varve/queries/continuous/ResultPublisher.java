package dev.varve.queries.continuous;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.kafka.client.KafkaSettings;
import dev.varve.kafka.client.RecordSender;
import dev.varve.kafka.client.Topics;
import dev.varve.queries.continuous.ContinuousQueryStore.Note;
import dev.varve.schemas.Message;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.VarveException;
import dev.varve.state.internal.store.Store;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Sends a continuous query's results to its topic. It has its own thread, so unreachable brokers delay no result. */
final class ResultPublisher {
    private static final Duration PAUSE = Duration.ofSeconds(2);

    private final Store store;
    private final ContinuousQuery definition;
    private final ResultLog log;
    private final Thread thread;
    private volatile String error = "";
    private volatile boolean closed;

    ResultPublisher(Store store, ContinuousQuery definition, ResultLog log, @Nullable KafkaSettings kafka) {
        this.store = store;
        this.definition = definition;
        this.log = log;
        thread = new Thread(() -> keepSending(requireNonNull(kafka)), "varve-publisher-" + definition.name());
        if (kafka == null) {
            error =
                    "the results are kept, but cannot be sent to the topic until the server is told of the brokers (bootstrap-servers).";
        } else {
            thread.start();
        }
    }

    String error() {
        return error;
    }

    void close() {
        closed = true;
        ContinuousQueryService.stop(thread);
    }

    private void keepSending(KafkaSettings kafka) {
        try {
            while (!closed) {
                try {
                    send(kafka);
                } catch (RuntimeException e) {
                    Message reason = VarveException.messageOr(e, Message.of("%s", e.getMessage()));
                    error = Message.of("the results are kept, but not yet sent: %s", reason)
                            .template();
                    Thread.sleep(closed ? 0 : PAUSE.toMillis());
                }
            }
        } catch (InterruptedException stopped) {
            closed = true;
        }
    }

    /** Keyed by query and snapshot, so that a compacted topic keeps the last revision of each. */
    private void send(KafkaSettings kafka) throws InterruptedException {
        ContinuousQueryStore definitions = new ContinuousQueryStore(store.storage());
        long sent = definition.eventNumber(definitions.note(definition, Note.PUBLISHED));
        try (Topics topics = new Topics(kafka)) {
            topics.createIfAbsent(definition.topic(), Optional.of(1), RecordSender.OUTPUT_TOPIC_CONFIG);
        }
        try (RecordSender sender = new RecordSender(kafka)) {
            for (error = ""; !closed; ) {
                List<SnapshotResult> results = log.awaitAfter(sent, PAUSE);
                if (!results.isEmpty()) {
                    TimeScale scale = store.latest().timeScale();
                    results.forEach(result -> sender.send(new ProducerRecord<>(
                            definition.topic(),
                            (definition.name() + " " + scale.format(result.time())).getBytes(UTF_8),
                            definition.event(result, scale).getBytes(UTF_8))));
                    sender.flush();
                    sent = results.get(results.size() - 1).number();
                    definitions.setNote(definition, Note.PUBLISHED, Long.toString(sent));
                }
            }
        }
    }
}
