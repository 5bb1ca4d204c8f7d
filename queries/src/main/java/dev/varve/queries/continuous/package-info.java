/** Queries that are answered again for each sealed snapshot, with their results kept in the store. */
@Internal
@NullMarked
package dev.varve.queries.continuous;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
