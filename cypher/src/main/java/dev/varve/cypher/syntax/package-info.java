/** The syntax tree of a query, and its parser. */
@Internal
@NullMarked
package dev.varve.cypher.syntax;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
