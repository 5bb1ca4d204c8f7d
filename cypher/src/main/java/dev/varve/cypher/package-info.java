/** Read-only openCypher, answered for many snapshots in one pass. */
@Internal
@NullMarked
package dev.varve.cypher;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
