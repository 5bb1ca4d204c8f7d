/** Sends activities to Kafka. Start with {@link dev.varve.kafka.ActivityProducer}. */
@NullMarked
package dev.varve.kafka;

import org.jspecify.annotations.NullMarked;
