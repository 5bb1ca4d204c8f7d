/** HTTP as the routes need it: who may ask, how much at once, and how errors look. */
@Internal
@NullMarked
package dev.varve.server.http;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
