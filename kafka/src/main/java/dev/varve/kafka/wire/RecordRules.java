package dev.varve.kafka.wire;

import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The settings for decoding a topic's records.
 *
 * @param scale the graph's time scale
 * @param unitIsFixed whether the user named the scale's unit for numeric times in JSON
 * @param writerSchemas the texts of other schemas that single-object records may have been written with
 * @param maxBytes the maximum size of a record
 * @param maxFuture how far ahead of the clock a calendar time may lie
 */
public record RecordRules(
        TimeScale scale,
        boolean unitIsFixed,
        List<String> writerSchemas,
        @Nullable SchemaRegistry registry,
        int maxBytes,
        Span maxFuture)
        implements Serializable {}
