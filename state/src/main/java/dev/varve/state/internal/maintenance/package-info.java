/** Maintenance of a whole store: background merges, expiring commits, and verifying files. */
@Internal
@NullMarked
package dev.varve.state.internal.maintenance;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
