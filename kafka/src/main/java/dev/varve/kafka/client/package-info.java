/** Talking to brokers, with failures as sentences that hold no secret. */
@Internal
@NullMarked
package dev.varve.kafka.client;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
