/** Runs the server's SQL in a process of its own, which can be killed. */
@Internal
@NullMarked
package dev.varve.server.sql;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
