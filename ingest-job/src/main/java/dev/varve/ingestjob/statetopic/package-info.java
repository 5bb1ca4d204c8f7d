/** The state topic: keyed state with each vertex's current version, and the publishing of its differences, exactly once. */
@Internal
@NullMarked
package dev.varve.ingestjob.statetopic;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
