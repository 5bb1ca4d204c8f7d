/** The HTTP layer under the routes: routing, access control, concurrency limits and error responses. */
@Internal
@NullMarked
package dev.varve.server.http;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
