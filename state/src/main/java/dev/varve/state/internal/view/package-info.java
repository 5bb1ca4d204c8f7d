/** Compiles a view's filters and weights into tests on activities, edges and vertices, and warns of likely mistakes. */
@Internal
@NullMarked
package dev.varve.state.internal.view;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
