package dev.varve.kafka.wire;

import static java.util.Objects.requireNonNull;

import dev.varve.formats.binary.AvroValues;
import dev.varve.schemas.Activity;
import dev.varve.schemas.ActivityAvro;
import dev.varve.schemas.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongSupplier;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.message.BinaryMessageEncoder;
import org.jspecify.annotations.Nullable;

/** Reads records that were written with one schema. Not thread-safe. */
public final class AvroRecords {
    private static final BinaryMessageEncoder<GenericRecord> ENCODER =
            new BinaryMessageEncoder<>(GenericData.get(), ActivityAvro.SCHEMA);

    private static final BinaryMessageEncoder<GenericRecord> WITHOUT_LISTS =
            new BinaryMessageEncoder<>(GenericData.get(), ActivityAvro.WITHOUT_LISTS);

    private static final Set<Long> OWN = Set.of(
            SchemaNormalization.parsingFingerprint64(ActivityAvro.SCHEMA),
            SchemaNormalization.parsingFingerprint64(ActivityAvro.WITHOUT_LISTS));

    private final Schema writer;
    private final boolean own;
    private final GenericDatumReader<Object> reader;
    private @Nullable BinaryDecoder decoder;
    private @Nullable Object reused;

    AvroRecords(Schema writer) {
        this.writer = writer;
        // A fingerprint leaves out logical types.
        own = OWN.contains(SchemaNormalization.parsingFingerprint64(writer))
                && writer.getField("time").schema().toString().contains("timestamp-millis");
        // The fast reader would load the classes that a foreign schema names.
        reader = new GenericDatumReader<>(
                writer, own ? ActivityAvro.SCHEMA : writer, new GenericData().setFastReaderEnabled(own));
    }

    /** Uses Avro's single-object encoding, with the older schema where it suffices, so that older consumers can read it. */
    public static byte[] encode(Activity activity) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream(64);
            boolean lists = activity.properties().values().stream().anyMatch(List.class::isInstance);
            (lists ? ENCODER : WITHOUT_LISTS).encode(ActivityAvro.toRecord(activity), bytes);
            return bytes.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** @throws BadInputException if the text is not the schema of a record */
    public static Schema parseSchema(String text, String origin) {
        try {
            Schema schema = new Schema.Parser().parse(text);
            if (schema.getType() == Schema.Type.RECORD) {
                return schema;
            }
            throw new BadInputException(origin + " is not the schema of a record; use one like activity.avsc.");
        } catch (AvroRuntimeException | NullPointerException e) {
            throw new BadInputException(origin + " is not an Avro schema; use one like activity.avsc.", e);
        }
    }

    /** Whether the schema is Varve's own, of any release. */
    boolean isOwn() {
        return own;
    }

    /** Reads a record of Varve's own schema. */
    Activity activity(byte[] bytes, int offset, LongSupplier sentAt) {
        return ActivityAvro.fromRecord((GenericRecord) requireNonNull(read(bytes, offset)), sentAt);
    }

    /** Reads a value as the tree of an {@link InputRecord}. */
    @Nullable
    Object value(byte[] bytes, int offset) {
        return AvroValues.of(read(bytes, offset), writer);
    }

    /** @param counters whether the graph's times are counters, which {@code activity.avsc} has to declare as milliseconds */
    Map<String, @Nullable Object> fields(byte[] bytes, int offset, boolean counters) {
        if (!(read(bytes, offset) instanceof GenericRecord record)) {
            throw new BadInputException("its Avro schema is not that of a record.");
        }
        Map<String, @Nullable Object> fields;
        try {
            fields = AvroValues.fields(record);
        } catch (AvroRuntimeException | DateTimeException | ArithmeticException e) {
            throw new BadInputException("it has a value that does not fit its Avro type.", e);
        }
        for (String name : List.of("src", "dst", "label")) {
            // Avro promotes bytes to the strings that activity.avsc has under these names.
            if (record.hasField(name)
                    && record.get(name) instanceof ByteBuffer raw
                    && fields.get(name) instanceof String) {
                fields.put(name, AvroValues.textOrHex(raw));
            }
        }
        if (counters && record.hasField("time") && record.get("time") instanceof Long count) {
            fields.put("time", count);
        }
        return fields;
    }

    private @Nullable Object read(byte[] bytes, int offset) {
        try {
            decoder = DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, decoder);
            reused = reader.read(own ? reused : null, decoder);
            if (!decoder.isEnd()) {
                throw new EOFException("bytes follow the record");
            }
            return reused;
        } catch (IOException | RuntimeException | StackOverflowError e) {
            reused = null;
            throw new BadInputException(
                    "it is not valid Avro of its schema (" + Objects.toString(e.getMessage(), "it ends too soon")
                            + ").",
                    e);
        }
    }
}
