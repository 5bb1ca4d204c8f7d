/** Community detection. */
@Internal
@NullMarked
package dev.varve.algorithms.library.community;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
