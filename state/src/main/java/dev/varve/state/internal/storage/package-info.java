/** Where a store's files live, and the few operations that it needs of a file system. */
@Internal
@NullMarked
package dev.varve.state.internal.storage;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
