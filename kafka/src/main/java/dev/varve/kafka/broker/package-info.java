/** A Kafka broker in this process. Its libraries are optional, so that jobs and producers do not carry them. */
@Internal
@NullMarked
package dev.varve.kafka.broker;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
