package dev.varve.kafka.wire;

import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What it takes to read a topic's records.
 *
 * @param scale the graph's
 * @param unitIsFixed whether the user has named that unit for numbers in JSON
 * @param writerSchemas the texts of other schemas that single-object records may have been written with
 * @param largest the most bytes in a record
 * @param furthestAhead how far past the clock a calendar time may lie
 */
public record RecordRules(
        TimeScale scale,
        boolean unitIsFixed,
        List<String> writerSchemas,
        @Nullable SchemaRegistry registry,
        int largest,
        Span furthestAhead)
        implements Serializable {}
