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
 * @param run marks this job's seals; unlike {@code owner}, it is never the same for two jobs
 * @param endAtClaim the state topic's {@link StateTopic.Tail#end} before the job started
 */
public record StateSettings(
        KafkaSettings kafka,
        String topic,
        String store,
        String sourceTopic,
        String owner,
        TimeScale scale,
        String run,
        long endAtClaim)
        implements Serializable {}
