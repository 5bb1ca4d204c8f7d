package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.commit.RetainedCommits;
import dev.varve.state.internal.storage.StoreIo;
import dev.varve.state.internal.store.StoreView;
import dev.varve.state.query.GraphQueries;
import dev.varve.testkit.Await;
import dev.varve.testkit.Replica;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads a graph's state topic as a {@code read_committed} consumer does, and compares each seal with the store. */
final class StateConsumer implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.USE_LONG_FOR_INTS);

    final String topic;
    final List<Map<?, ?>> records = new ArrayList<>();

    private final LiveGraph live;
    private final Replica replica = new Replica();
    private final KafkaConsumer<byte[], byte[]> consumer;
    private long asOf = Long.MIN_VALUE;
    private boolean sealed;
    private boolean comparesSeals = true;

    StateConsumer(LiveGraph live) {
        this.live = live;
        topic = live.topic + ".state";
        consumer = new KafkaConsumer<>(
                live.kafka.properties(Map.of(
                        "isolation.level",
                        "read_committed",
                        "auto.offset.reset",
                        "earliest",
                        "allow.auto.create.topics",
                        "false",
                        "fetch.max.wait.ms",
                        "50")),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer());
        consumer.assign(List.of(new TopicPartition(topic, 0)));
    }

    /** Waits until the topic has the newest sealed snapshot, as the newest commit has it. */
    void awaitNewest() {
        Await.until(() -> {
            consumer.poll(Duration.ofMillis(50)).forEach(record -> apply(record.value()));
            StoreView graph = live.store.latest();
            return sealed
                    && graph.sealed().stream().allMatch(seal -> seal.time() <= asOf)
                    && replica.contents().equals(contents(graph));
        });
    }

    /** As {@link #awaitNewest}, when the records that are already there may be another graph's. */
    void awaitNewestAfterOthers() {
        comparesSeals = false;
        awaitNewest();
        comparesSeals = true;
    }

    long count(String type) {
        return records.stream()
                .filter(record -> record.get("type").equals(type))
                .count();
    }

    @Override
    public void close() {
        consumer.close(Duration.ZERO);
    }

    private void apply(byte[] value) {
        Map<?, ?> record;
        try {
            record = JSON.readValue(value, Map.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        records.add(record);
        if (record.get("type").equals("reset")) {
            replica.clear();
            return;
        }
        long time = TimeScale.DATES.parse((String) record.get("as_of"));
        assertThat(time).isGreaterThanOrEqualTo(asOf);
        asOf = time;
        sealed = record.get("type").equals("seal");
        if (!sealed) {
            replica.apply(record);
        } else if (comparesSeals
                && (Long) record.get("commit")
                        >= StoreIo.call("read", new RetainedCommits(live.store.storage())::oldest)) {
            assertThat(replica.contents()).isEqualTo(contents(live.store.atCommit((Long) record.get("commit"))));
        }
    }

    private Set<List<Object>> contents(StoreView graph) {
        Set<List<Object>> all = new HashSet<>();
        GraphQueries.of(graph)
                .vertices(
                        Snapshots.at(asOf),
                        vertex -> all.add(List.of(vertex.id(), vertex.labels(), vertex.properties())));
        GraphQueries.of(graph)
                .edges(
                        Snapshots.at(asOf),
                        edge -> all.add(
                                List.of(edge.src(), edge.dst(), edge.label(), edge.weight(), edge.properties())));
        return all;
    }
}
