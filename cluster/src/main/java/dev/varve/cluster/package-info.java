/** Starts Flink inside this process, for the jobs that are not sent to a cluster. */
@Internal
@NullMarked
package dev.varve.cluster;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
