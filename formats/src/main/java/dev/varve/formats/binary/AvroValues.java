package dev.varve.formats.binary;

import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.avro.Conversions;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericFixed;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.util.Utf8;
import org.jspecify.annotations.Nullable;

/** Turns what Avro's generic reader gives into the trees of an {@link InputRecord}, by the writer's schema. */
public final class AvroValues {
    private static final Conversions.DecimalConversion DECIMALS = new Conversions.DecimalConversion();

    private AvroValues() {}

    public static Map<String, @Nullable Object> fields(GenericRecord record) {
        return fields(record, 1);
    }

    public static @Nullable Object of(@Nullable Object value, Schema schema) {
        return of(value, schema, 0);
    }

    /** Bytes as text if they are text, and otherwise in hexadecimal. */
    public static String textOrHex(ByteBuffer bytes) {
        return TypedValues.textOrHex(copy(bytes));
    }

    private static Map<String, @Nullable Object> fields(GenericRecord record, int depth) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (Schema.Field field : record.getSchema().getFields()) {
            fields.put(field.name(), of(record.get(field.pos()), field.schema(), depth));
        }
        return fields;
    }

    private static @Nullable Object of(@Nullable Object value, Schema declared, int depth) {
        TypedValues.requireShallow(depth);
        if (value == null || value instanceof Boolean) {
            return value;
        }
        Schema schema = declared.isUnion()
                ? declared.getTypes().get(GenericData.get().resolveUnion(declared, value))
                : declared;
        if (value instanceof Utf8 text) {
            return TypedValues.text(text.getBytes(), text.getByteLength());
        } else if (value instanceof Integer || value instanceof Long) {
            return fromInteger(((Number) value).longValue(), schema);
        } else if (value instanceof Number number) {
            return TypedValues.fraction(number);
        } else if (value instanceof ByteBuffer || value instanceof GenericFixed) {
            return fromBytes(
                    value instanceof GenericFixed fixed ? ByteBuffer.wrap(fixed.bytes()) : (ByteBuffer) value, schema);
        } else if (value instanceof GenericRecord record) {
            return fields(record, depth + 1);
        } else if (value instanceof Map<?, ?> entries) {
            Map<String, @Nullable Object> fields = new TreeMap<>();
            entries.forEach((key, each) -> fields.put(
                    key instanceof Utf8 text ? TypedValues.text(text.getBytes(), text.getByteLength()) : key.toString(),
                    of(each, schema.getValueType(), depth + 1)));
            return fields;
        } else if (value instanceof Collection<?> elements) {
            List<@Nullable Object> list = new ArrayList<>();
            elements.forEach(each -> list.add(of(each, schema.getElementType(), depth + 1)));
            return list;
        }
        return value.toString();
    }

    private static Object fromBytes(ByteBuffer bytes, Schema schema) {
        if (schema.getLogicalType() instanceof LogicalTypes.Decimal decimal && bytes.hasRemaining()) {
            return TypedValues.fraction(DECIMALS.fromBytes(bytes, schema, decimal));
        }
        return HexFormat.of().formatHex(copy(bytes));
    }

    private static byte[] copy(ByteBuffer bytes) {
        byte[] copy = new byte[bytes.remaining()];
        bytes.duplicate().get(copy);
        return copy;
    }

    private static Object fromInteger(long number, Schema schema) {
        String type =
                schema.getLogicalType() == null ? "" : schema.getLogicalType().getName();
        if (type.contains("timestamp-")) {
            return TypedValues.moment(number, type.substring(type.lastIndexOf('-') + 1), !type.startsWith("local"));
        }
        // Debezium names its types in a property of its own.
        return switch (Objects.requireNonNullElse(schema.getProp("connect.name"), type)) {
            case "date", "io.debezium.time.Date", "org.apache.kafka.connect.data.Date" ->
                LocalDate.ofEpochDay(number).toString();
            default -> number;
        };
    }
}
