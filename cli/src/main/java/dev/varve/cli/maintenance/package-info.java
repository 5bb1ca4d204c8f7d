/** The commands {@code compact}, {@code revert}, {@code erase}, {@code verify} and {@code clone}. */
@Internal
@NullMarked
package dev.varve.cli.maintenance;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
