package dev.varve.ingestjob;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.ingestjob.statetopic.StateTopic;
import dev.varve.kafka.client.RecordSender;
import dev.varve.kafka.client.Topics;
import dev.varve.kafka.wire.SchemaRegistry;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.stream.StreamConflictException;
import dev.varve.state.internal.stream.StreamWriter;
import java.io.Serializable;
import java.util.Optional;

/**
 * One run of the job, once it has claimed its topic in the store.
 *
 * @param store the store's location
 * @param largestDeadLetter the maximum record size of the dead-letter topic, in bytes
 * @param stateTopicEnd from {@link StateTopic#prepare}, or 0 without a state topic
 */
public record IngestPlan(
        IngestSettings settings,
        String store,
        String topicId,
        long rank,
        String owner,
        int largestDeadLetter,
        long stateTopicEnd)
        implements Serializable {
    /**
     * Checks the topic against what the store knows of it, makes the topics for output, and fences any earlier run.
     *
     * @param owner names the run
     * @throws VarveException if continuing would lose records or read a different topic
     */
    public static IngestPlan claim(Store store, IngestSettings settings, String owner) {
        SchemaRegistry registry = settings.rules().registry();
        if (registry != null) {
            registry.requireReachable();
        }
        try (Topics topics = new Topics(settings.kafka())) {
            Topics.Topic topic = topics.require(settings.topic());

            topics.createIfAbsent(settings.deadLetterTopic(), Optional.of(1), RecordSender.OUTPUT_TOPIC_CONFIG);
            if (!settings.changesTopic().isEmpty()) {
                topics.createIfAbsent(settings.changesTopic(), Optional.empty(), RecordSender.OUTPUT_TOPIC_CONFIG);
            }
            long stateTopicEnd =
                    settings.state().map(state -> state.prepare(topics)).orElse(0L);
            int largest = Math.min(RecordSender.MAX_RECORD_BYTES, topics.maxRecordBytes(settings.deadLetterTopic()));
            // Read the topic's offsets after the store's, so that a run still committing cannot seem ahead of them.
            StreamEntry entry = StreamWriter.claim(
                    store,
                    owner,
                    settings.directed(),
                    settings.scale(),
                    topic.name(),
                    topic.id(),
                    settings.period(),
                    known -> start(topics.require(topic.name()), known, settings.acceptGap()));
            return new IngestPlan(
                    settings, store.location(), topic.id(), entry.rank(), entry.owner(), largest, stateTopicEnd);
        }
    }

    /** @throws StreamConflictException if the topic no longer continues from the store's position */
    static StreamPosition start(Topics.Topic topic, Optional<StreamEntry> known, boolean acceptGap) {
        StreamPosition earliest =
                new StreamPosition(topic.starts(), StreamPosition.NEVER, StreamPosition.NEVER, StreamPosition.NEVER);
        if (known.isEmpty() || (acceptGap && !known.get().topicId().equals(topic.id()))) {
            return earliest;
        } else if (!known.get().topicId().equals(topic.id())) {
            throw recreated(topic.name());
        }
        StreamPosition stored = known.get().position();
        topic.starts().forEach((partition, first) -> {
            String where = "partition " + partition + " of " + quote(topic.name());
            long next = stored.offset(partition);
            if (next > topic.ends().getOrDefault(partition, 0L)) {
                throw new StreamConflictException(
                        where + " ends before offset " + next + ", which the graph has reached, so Kafka has lost"
                                + " records; send new ones to another topic, and ingest that.");
            } else if (next < first && !acceptGap) {
                throw new StreamConflictException("Kafka has deleted offsets " + next + " to " + (first - 1) + " of "
                        + where
                        + " before they were read"
                        + (first - next == 1 ? " (with transactional producers, that may be only a commit marker)" : "")
                        + "; import them from elsewhere, and give --accept-gap to go on without them.");
            }
        });
        return stored.joinedWith(earliest);
    }

    static StreamConflictException recreated(String topic) {
        return new StreamConflictException(
                "the topic " + quote(topic) + " is not the one that the graph was reading: it has been recreated,"
                        + " this is another cluster, or the graph is a clone as of a time. Give --accept-gap to read it from its start as a new source.");
    }

    /** Whether the run has ended because of an erasure after a given one, and no other run has claimed the topic. */
    boolean wasStoppedByErasureAfter(long lastErasure) {
        Manifest newest = openStore().latest().manifest();
        return newest.lastErasure() > lastErasure
                && newest.stream(rank)
                        .filter(stream ->
                                stream.owner().isEmpty() || stream.owner().equals(owner))
                        .isPresent();
    }

    /** How far the store has the topic now. No commit but a restored checkpoint's is made while the job's tasks start. */
    StreamPosition stored() {
        return openStore().latest().manifest().stream(rank)
                .map(StreamEntry::position)
                .orElse(StreamPosition.START);
    }

    Store openStore() {
        return Store.named(store);
    }
}
