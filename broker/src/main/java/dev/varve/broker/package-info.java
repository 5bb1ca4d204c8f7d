/** A Kafka broker in this process, for demos, laptops and tests. */
@Internal
@NullMarked
package dev.varve.broker;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
