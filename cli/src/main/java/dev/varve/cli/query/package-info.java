/** The commands that run algorithms, queries and SQL. */
@Internal
@NullMarked
package dev.varve.cli.query;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
