/** Takes activities back: reverts an import, or erases vertices and ranges of time from every file of a store. */
@Internal
@NullMarked
package dev.varve.state.internal.removal;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
