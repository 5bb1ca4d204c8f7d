/** Kafka clients whose failures are messages for the user that contain no secret. */
@Internal
@NullMarked
package dev.varve.kafka.client;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
