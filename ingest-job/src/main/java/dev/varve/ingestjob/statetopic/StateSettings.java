package dev.varve.ingestjob.statetopic;

import dev.varve.kafka.client.KafkaSettings;
import dev.varve.schemas.TimeScale;
import java.io.Serializable;

/**
 * What the operators behind the state topic need to know of the job.
 *
 * @param store the store's location
 * @param sourceTopic the topic whose seals are published
 * @param owner the run that has claimed it
 */
public record StateSettings(
        KafkaSettings kafka, String topic, String store, String sourceTopic, String owner, TimeScale scale)
        implements Serializable {}
