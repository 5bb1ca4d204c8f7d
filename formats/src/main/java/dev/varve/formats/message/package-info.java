/** Maps records that arrive one by one, from a topic or in a request. */
@Internal
@NullMarked
package dev.varve.formats.message;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
