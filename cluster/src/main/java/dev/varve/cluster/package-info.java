/** Runs jobs on Flink, inside this process or elsewhere, and parses the flags that the command and the job jars share. */
@Internal
@NullMarked
package dev.varve.cluster;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
