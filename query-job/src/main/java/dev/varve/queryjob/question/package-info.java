/** Everything that answers with rows, described once for the command line, HTTP, continuous queries and the job jar. */
@Internal
@NullMarked
package dev.varve.queryjob.question;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
