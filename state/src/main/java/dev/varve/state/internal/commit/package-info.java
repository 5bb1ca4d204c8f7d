/** Commits: which segments make up the graph, and how a writer adds to them atomically. */
@Internal
@NullMarked
package dev.varve.state.internal.commit;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
