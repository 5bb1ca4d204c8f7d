/** A batch of snapshots as one graph whose elements have masks of lanes, read from the store as needed. */
@Internal
@NullMarked
package dev.varve.cypher.graph;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
