/** Reads the files of graph tools: GraphML, GEXF, GML, Pajek, and the edge lists of NetworkX. */
@Internal
@NullMarked
package dev.varve.formats.graph;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
