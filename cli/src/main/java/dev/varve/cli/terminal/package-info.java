/** What all commands share: streams, help, progress, errors and Ctrl-C. */
@Internal
@NullMarked
package dev.varve.cli.terminal;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
