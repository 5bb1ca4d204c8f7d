/** The encodings of an activity in a Kafka record. */
@Internal
@NullMarked
package dev.varve.kafka.wire;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
