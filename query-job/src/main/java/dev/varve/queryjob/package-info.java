/** Runs the algorithms' steps inside a Flink delta iteration. The only user of the DataSet API. */
@Internal
@NullMarked
package dev.varve.queryjob;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
