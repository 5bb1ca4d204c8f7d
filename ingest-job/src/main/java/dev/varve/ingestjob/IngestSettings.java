package dev.varve.ingestjob;

import dev.varve.ingestjob.statetopic.StateTopic;
import dev.varve.kafka.client.KafkaSettings;
import dev.varve.kafka.wire.RecordRules;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The user's settings for the job.
 *
 * @param outOfOrder how far behind a partition's latest time an activity may be without being late; 0 or more
 * @param idleTimeout how long a partition may be silent before sealing goes on without it
 * @param changesTopic where seals and vertex versions are published, or empty
 * @param stateTopic where each sealed snapshot is published as differences, or empty
 * @param untilEnd whether to stop at the topic's present end
 * @param acceptGap whether to go on although records that the graph lacks are gone
 * @param retain how long commits are kept; null if the job is neither to compact nor to expire them
 */
public record IngestSettings(
        KafkaSettings kafka,
        String topic,
        boolean directed,
        Span period,
        long outOfOrder,
        Duration idleTimeout,
        RecordRules rules,
        String deadLetterTopic,
        String changesTopic,
        String stateTopic,
        boolean untilEnd,
        boolean acceptGap,
        @Nullable Duration retain)
        implements Serializable {
    public IngestSettings {
        List<String> topics = Stream.of(topic, deadLetterTopic, changesTopic, stateTopic)
                .filter(name -> !name.isEmpty())
                .toList();
        if (Set.copyOf(topics).size() < topics.size()) {
            throw new BadInputException(
                    "--topic, --dead-letter-topic, --changes-topic and --state-topic must name different topics.");
        }
    }

    TimeScale scale() {
        return rules.scale();
    }

    /** The time of the first snapshot that sees an activity. */
    long snapshotOf(long time) {
        return period.ceiling(time, scale());
    }

    /** Empty without a state topic. */
    public Optional<StateTopic> state() {
        return stateTopic.isEmpty() ? Optional.empty() : Optional.of(new StateTopic(kafka, stateTopic, scale()));
    }
}
