/** The connector and the catalog for Flink SQL, and a session that uses them. */
@Internal
@NullMarked
package dev.varve.sql;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
