/** Cypher's expressions: a parser, and a compiler that turns them into functions of any kind of row. */
@Internal
@NullMarked
package dev.varve.schemas.expression;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
