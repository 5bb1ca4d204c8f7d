/** Turns a row of any format into activities: roles, times and values. */
@Internal
@NullMarked
package dev.varve.formats.mapping;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
