/** The streaming job: from a Kafka topic through keyed vertex state to commits and sealed snapshots, exactly once. */
@Internal
@NullMarked
package dev.varve.ingestjob;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
