package dev.varve.kafka.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.json.JsonValues;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.JsonLists;
import dev.varve.formats.mapping.MappedRecord;
import dev.varve.formats.mapping.Mapping;
import dev.varve.formats.message.MessageMapper;
import dev.varve.schemas.Activity;
import dev.varve.schemas.ActivityAvro;
import dev.varve.schemas.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/** Detects a record's encoding from its first bytes, and maps it to activities. Not thread-safe. */
public final class RecordDecoder {
    private static final String KEY = "@key";
    private static final String TIMESTAMP = "@timestamp";
    private static final int SINGLE_OBJECT_HEADER = 2 + Long.BYTES;
    private static final int CONFLUENT_HEADER = 1 + Integer.BYTES;

    private final RecordRules rules;
    private final MessageMapper mapper;
    private final LongConsumer limits;
    private final boolean keepsActivities;
    private final boolean needsKey;
    private final boolean needsTimestamp;
    private final Map<Long, AvroRecords> byFingerprint = new HashMap<>();
    private final RegisteredSchemas byId;

    /** @param directed whether the graph is */
    public RecordDecoder(RecordRules rules, boolean directed) {
        this.rules = rules;
        Mapping mapping = rules.mapping();
        mapper = new MessageMapper(mapping, rules.limits(), rules.scale(), directed);
        limits = rules.limits().in(rules.scale(), mapping.times().zone());
        keepsActivities = mapping.keepsActivities();
        needsKey = mapping.reaches(KEY);
        needsTimestamp = mapping.reaches(TIMESTAMP);
        byId = new RegisteredSchemas(rules.registry());
        addWriterSchema(ActivityAvro.SCHEMA);
        addWriterSchema(ActivityAvro.WITHOUT_LISTS);
        rules.writerSchemas().forEach(text -> addWriterSchema(AvroRecords.parseSchema(text, "a writer schema")));
    }

    public MessageMapper mapper() {
        return mapper;
    }

    /**
     * @param timestamp the record's Kafka timestamp, negative if it has none
     * @throws BadInputException with the reason to reject the record
     */
    public DecodedRecord decode(byte @Nullable [] key, byte @Nullable [] value, long timestamp) {
        if (value == null) {
            return new DecodedRecord(MappedRecord.EMPTY, null);
        } else if (value.length == 0) {
            throw new BadInputException("it has no value.");
        } else if (value.length > rules.maxBytes()) {
            throw BadInputException.of(
                    "it has %s bytes, and {max-record-bytes} is %s.", value.length, rules.maxBytes());
        }
        LongSupplier sentAt = () -> {
            if (timestamp < 0 || !rules.scale().isCalendar()) {
                throw BadInputException.of(
                        "it has no time, and Kafka's timestamp cannot be used in its place; name its field with {map=time=NAME}.");
            }
            return timestamp;
        };
        int start = start(value);
        AvroRecords avro = schemaOf(value, start);
        if (avro != null && avro.isOwn() && keepsActivities) {
            Activity activity = avro.activity(value, start, sentAt);
            limits.accept(activity.time());
            return new DecodedRecord(new MappedRecord(List.of(activity), List.of()), null);
        }
        InputRecord record = InputRecord.of(
                1,
                "",
                avro != null
                        ? avro.fields(value, start, !rules.scale().isCalendar())
                        : JsonValues.object(JsonValues.text(value, start, value.length)));
        if (needsKey) {
            record.addContext(KEY, key == null ? null : key(key));
        }
        if (needsTimestamp) {
            record.addContext(
                    TIMESTAMP,
                    timestamp < 0
                            ? null
                            : rules.scale().isCalendar()
                                    ? Instant.ofEpochMilli(timestamp).toString()
                                    : (Object) timestamp);
        }
        return new DecodedRecord(mapper.map(record, sentAt), record);
    }

    /** A key may be Avro, a JSON object or string, or plain text. */
    private @Nullable Object key(byte[] key) {
        int start = rules.registry() == null && key.length > 0 && key[0] == 0 ? 0 : start(key);
        AvroRecords avro = schemaOf(key, start);
        if (avro != null) {
            return avro.value(key, start);
        }
        String text = new String(key, start, key.length - start, UTF_8);
        if (text.chars().anyMatch(c -> c == '\ufffd' || (c < ' ' && !Character.isWhitespace(c)))) {
            throw BadInputException.of(
                    "its key is binary, and not text, JSON or Avro; name a field of the value with {map}.");
        } else if (text.startsWith("{")) {
            Map<String, @Nullable Object> fields = JsonValues.object(text);
            return fields.keySet().equals(Set.of("schema", "payload")) ? fields.get("payload") : fields;
        }
        return !text.startsWith("\"")
                ? text
                : JsonLists.parse("[" + text + "]")
                        .filter(list -> list.size() == 1)
                        .map(list -> list.get(0))
                        .orElse(text);
    }

    /** The length of the header that names the schema, or 0. */
    private static int start(byte[] bytes) {
        if (bytes.length >= SINGLE_OBJECT_HEADER && bytes[0] == (byte) 0xc3 && bytes[1] == 1) {
            return SINGLE_OBJECT_HEADER;
        }
        return bytes.length >= CONFLUENT_HEADER && bytes[0] == 0 ? CONFLUENT_HEADER : 0;
    }

    /** Null for JSON. */
    private @Nullable AvroRecords schemaOf(byte[] bytes, int start) {
        if (start != SINGLE_OBJECT_HEADER) {
            return start == 0 ? null : byId.avro(ByteBuffer.wrap(bytes).getInt(1));
        }
        AvroRecords schema = byFingerprint.get(
                ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2));
        if (schema == null) {
            throw BadInputException.of(
                    "it is Avro of an unknown schema; give ingest that schema with {writer-schema}.");
        }
        return schema;
    }

    private void addWriterSchema(Schema schema) {
        byFingerprint.put(SchemaNormalization.parsingFingerprint64(schema), new AvroRecords(schema));
    }
}
