package dev.varve.kafka.wire;

import dev.varve.formats.mapping.Mapping;
import dev.varve.formats.mapping.TimeLimits;
import dev.varve.schemas.TimeScale;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The settings for decoding a topic's records.
 *
 * @param scale the graph's time scale
 * @param writerSchemas the texts of other schemas that single-object records may have been written with
 * @param maxBytes the maximum size of a record
 */
public record RecordRules(
        TimeScale scale,
        Mapping mapping,
        TimeLimits limits,
        List<String> writerSchemas,
        @Nullable SchemaRegistry registry,
        int maxBytes)
        implements Serializable {
    /** For records in Varve's own forms. */
    public static RecordRules plain(TimeScale scale, TimeLimits limits, int maxBytes) {
        return new RecordRules(scale, Mapping.DEFAULTS, limits, List.of(), null, maxBytes);
    }
}
