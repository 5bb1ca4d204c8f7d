/** Writes snapshots as GraphML and GEXF, for Gephi and other tools that draw graphs. */
@Internal
@NullMarked
package dev.varve.formats.drawing;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
