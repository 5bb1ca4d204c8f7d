/** Looking after a store as a whole: expiring commits, checking files, and making copies. */
@Internal
@NullMarked
package dev.varve.state.internal.maintenance;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
