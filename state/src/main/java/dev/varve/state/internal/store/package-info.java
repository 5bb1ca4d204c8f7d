/** The implementation of the store's API. */
@Internal
@NullMarked
package dev.varve.state.internal.store;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
