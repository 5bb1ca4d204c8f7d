/** The server, and the routes of its API. */
@Internal
@NullMarked
package dev.varve.server;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
