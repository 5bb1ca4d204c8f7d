/** Every algorithm and query, described once for the command line, HTTP, SQL, Java and continuous queries. */
@Internal
@NullMarked
package dev.varve.queries.catalog;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
