/** The batch job that turns committed segments into snapshot groups. */
@Internal
@NullMarked
package dev.varve.snapshotjob;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
