/** The command {@code import}, and the files and graphs that other commands read. */
@Internal
@NullMarked
package dev.varve.cli.input;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
