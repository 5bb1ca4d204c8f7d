/** Dictionaries that map ids and labels to dense numbers. */
@Internal
@NullMarked
package dev.varve.state.internal.names;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
