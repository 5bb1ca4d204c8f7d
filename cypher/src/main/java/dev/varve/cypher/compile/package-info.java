/** Checks a query, and turns its clauses into stages. */
@Internal
@NullMarked
package dev.varve.cypher.compile;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
