/** The engines on Flink, by delta iterations or through Gelly, and the job jar's main class. */
@Internal
@NullMarked
package dev.varve.queryjob;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
