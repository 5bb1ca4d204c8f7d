package dev.varve.kafka.wire;

import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.MappedRecord;
import org.jspecify.annotations.Nullable;

/**
 * What a Kafka record gave. A tombstone gives no activities.
 *
 * @param input the record with its roles; null if it needed no mapping
 */
public record DecodedRecord(MappedRecord mapped, @Nullable InputRecord input) {}
