package dev.varve.kafka.wire;

import dev.varve.schemas.Activity;
import dev.varve.schemas.ActivityAvro;
import dev.varve.schemas.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.message.BinaryMessageEncoder;
import org.jspecify.annotations.Nullable;

/** Reads activities written with one schema, which may be older or newer than Varve's. Not thread-safe. */
public final class AvroRecords {
    private static final BinaryMessageEncoder<GenericRecord> ENCODER =
            new BinaryMessageEncoder<>(GenericData.get(), ActivityAvro.SCHEMA);

    private static final BinaryMessageEncoder<GenericRecord> WITHOUT_LISTS =
            new BinaryMessageEncoder<>(GenericData.get(), ActivityAvro.WITHOUT_LISTS);

    private final GenericDatumReader<GenericRecord> reader;
    private @Nullable BinaryDecoder decoder;
    private @Nullable GenericRecord record;

    AvroRecords(Schema writer) {
        // Avro matches records by name, but a producer may use its own record name for the same fields.
        reader = new GenericDatumReader<>(
                withActivityName(writer), ActivityAvro.SCHEMA, new GenericData().setFastReaderEnabled(true));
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

    Activity read(byte[] bytes, int offset, LongSupplier sentAt) {
        try {
            decoder = DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, decoder);
            record = reader.read(record, decoder);
            if (!decoder.isEnd()) {
                throw new EOFException("bytes follow the record");
            }
        } catch (IOException | RuntimeException | StackOverflowError e) {
            record = null;
            throw new BadInputException(
                    "it is not an activity in Avro (" + Objects.toString(e.getMessage(), "it ends too soon") + ").", e);
        }
        return ActivityAvro.fromRecord(record, sentAt);
    }

    private static Schema withActivityName(Schema writer) {
        Schema own = ActivityAvro.SCHEMA;
        if (writer.getName().equals(own.getName())) {
            return writer;
        }
        List<Schema.Field> fields = new ArrayList<>();
        writer.getFields().forEach(field -> fields.add(new Schema.Field(field, field.schema())));
        return Schema.createRecord(own.getName(), null, own.getNamespace(), false, fields);
    }
}
