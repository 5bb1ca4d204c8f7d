/** Bytes: integers, columns, text and checksummed frames. */
@Internal
@NullMarked
package dev.varve.state.internal.codec;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
