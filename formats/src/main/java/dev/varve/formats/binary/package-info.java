/** Decodes Avro and Parquet files. */
@Internal
@NullMarked
package dev.varve.formats.binary;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
