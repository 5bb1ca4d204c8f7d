package dev.varve.kafka.wire;

import dev.varve.formats.json.JsonActivityReader;
import dev.varve.schemas.Activity;
import dev.varve.schemas.ActivityAvro;
import dev.varve.schemas.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/** Detects a record's encoding from its first bytes, and decodes its activity. Not thread-safe. */
public final class RecordDecoder {
    private static final int SINGLE_OBJECT_HEADER = 2 + Long.BYTES;
    private static final int CONFLUENT_HEADER = 1 + Integer.BYTES;
    private static final int MAX_SCHEMAS = 10_000;

    private final RecordRules rules;
    private final JsonActivityReader json;
    private final Map<Long, AvroRecords> byFingerprint = new HashMap<>();
    private final Map<Integer, AvroRecords> byId = new HashMap<>();

    public RecordDecoder(RecordRules rules) {
        this.rules = rules;
        json = new JsonActivityReader(rules.scale(), rules.unitIsFixed());
        addWriterSchema(ActivityAvro.SCHEMA);
        addWriterSchema(ActivityAvro.WITHOUT_LISTS);
        rules.writerSchemas().forEach(text -> addWriterSchema(AvroRecords.parseSchema(text, "a writer schema")));
    }

    /**
     * @param timestamp the record's Kafka timestamp, negative if it has none
     * @throws BadInputException with the reason to reject the record
     */
    public Activity decode(byte @Nullable [] value, long timestamp) {
        if (value == null || value.length == 0) {
            throw new BadInputException("it has no value.");
        } else if (value.length > rules.maxBytes()) {
            throw BadInputException.of(
                    "it has %s bytes, and {max-record-bytes} is %s.", value.length, rules.maxBytes());
        }
        Activity activity = read(value, () -> {
            if (timestamp < 0 || !rules.scale().isCalendar()) {
                throw new BadInputException("it has no time, and Kafka's timestamp cannot be used in its place.");
            }
            return timestamp;
        });
        long now = System.currentTimeMillis();
        long time = activity.time();
        if (rules.scale().isCalendar() && time > now && time > rules.maxFuture().step(now, 1)) {
            String shown = rules.scale().format(time);
            throw BadInputException.of("its time, %s, is further in the future than {max-future} allows.", shown);
        }
        return activity;
    }

    private Activity read(byte[] value, LongSupplier sentAt) {
        if (value.length >= SINGLE_OBJECT_HEADER && value[0] == (byte) 0xc3 && value[1] == 1) {
            AvroRecords schema = byFingerprint.get(
                    ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN).getLong(2));
            if (schema == null) {
                throw BadInputException.of(
                        "it is Avro of an unknown schema; give ingest that schema with {writer-schema}.");
            }
            return schema.read(value, SINGLE_OBJECT_HEADER, sentAt);
        } else if (value.length >= CONFLUENT_HEADER && value[0] == 0) {
            if (byId.size() > MAX_SCHEMAS) {
                byId.clear();
            }
            return byId.computeIfAbsent(ByteBuffer.wrap(value).getInt(1), this::fromRegistry)
                    .read(value, CONFLUENT_HEADER, sentAt);
        }
        return json.read(value, sentAt);
    }

    private AvroRecords fromRegistry(int id) {
        SchemaRegistry registry = rules.registry();
        if (registry == null) {
            throw BadInputException.of("it looks like Confluent-framed Avro; give ingest a {schema-registry}.");
        }
        String text = (id < 0 ? Optional.<String>empty() : registry.schema(id))
                .orElseThrow(() -> new BadInputException("the registry at " + registry + " has no schema " + id + "."));
        return new AvroRecords(AvroRecords.parseSchema(text, "schema " + id + " of the registry"));
    }

    private void addWriterSchema(Schema schema) {
        byFingerprint.put(SchemaNormalization.parsingFingerprint64(schema), new AvroRecords(schema));
    }
}
