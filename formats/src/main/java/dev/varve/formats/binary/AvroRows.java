package dev.varve.formats.binary;

import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.RawRow;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.avro.Conversions;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.generic.GenericFixed;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.util.Utf8;
import org.jspecify.annotations.Nullable;

/** The records of an Avro container file. */
final class AvroRows extends TypedRows {
    private final DataFileReader<Object> reader;
    private final long length;

    AvroRows(Path file, ColumnNaming columnNaming) throws IOException {
        super(columnNaming);
        GenericData model = new GenericData().setFastReaderEnabled(false);
        model.addLogicalTypeConversion(new Conversions.DecimalConversion());
        reader = new DataFileReader<>(file.toFile(), new GenericDatumReader<>(null, null, model));
        length = Files.size(file);
    }

    @Override
    public @Nullable RawRow next() throws IOException {
        if (!decoding(reader::hasNext)) {
            // Avro reports a file that is truncated within a block as a normal end.
            if (reader.previousSync() != length) {
                throw new EOFException();
            }
            return null;
        }
        if (!(decoding(reader::next) instanceof GenericRecord record)) {
            throw new IOException(DAMAGED);
        }
        startRow(record);
        for (Schema.Field field : record.getSchema().getFields()) {
            Object value = record.get(field.pos());
            if (value instanceof Map<?, ?> map && field.name().equalsIgnoreCase("properties")) {
                Schema untyped = Schema.create(Schema.Type.NULL);
                for (Map.Entry<?, ?> property : map.entrySet()) {
                    add(property.getKey().toString(), property.getValue(), untyped, fields::addProperty);
                }
            } else {
                add(field.name(), value, field.schema(), fields::add);
            }
        }
        return fields.finish();
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private void add(String key, @Nullable Object value, Schema schema, BiConsumer<String, @Nullable Object> into)
            throws IOException {
        if (value instanceof Utf8 text) {
            into.accept(key, text(Arrays.copyOf(text.getBytes(), text.getByteLength())));
        } else if (value instanceof CharSequence || value instanceof GenericEnumSymbol) {
            into.accept(key, value.toString());
        } else if (value instanceof Integer || value instanceof Long) {
            into.accept(key, fromInteger(((Number) value).longValue(), schema));
        } else if (value instanceof Number number) {
            into.accept(key, fraction(number));
        } else if (value == null || value instanceof Boolean) {
            into.accept(key, value);
        } else if (value instanceof ByteBuffer || value instanceof GenericFixed) {
            ByteBuffer bytes =
                    value instanceof GenericFixed fixed ? ByteBuffer.wrap(fixed.bytes()) : (ByteBuffer) value;
            into.accept(key, HexFormat.of().formatHex(bytes.array(), bytes.position(), bytes.limit()));
        } else if (value instanceof Collection<?> elements && elements.stream().allMatch(AvroRows::isPlain)) {
            Schema array = branches(schema)
                    .filter(type -> type.getType() == Schema.Type.ARRAY)
                    .findFirst()
                    .orElse(null);
            List<@Nullable Object> list = new ArrayList<>();
            for (Object element : elements) {
                add(key, element, array == null ? schema : array.getElementType(), (same, plain) -> list.add(plain));
            }
            into.accept(key, list);
        } else {
            fields.addNested(key);
        }
    }

    private static boolean isPlain(@Nullable Object value) {
        return !(value == null
                || value instanceof Collection
                || value instanceof Map
                || value instanceof GenericRecord);
    }

    private static Stream<Schema> branches(Schema schema) {
        return schema.isUnion() ? schema.getTypes().stream() : Stream.of(schema);
    }

    private static Object fromInteger(long number, Schema schema) {
        Stream<LogicalType> types = branches(schema).map(Schema::getLogicalType).filter(Objects::nonNull);
        String type = types.findFirst().map(LogicalType::getName).orElse("");
        if (type.contains("timestamp-")) {
            return moment(number, type.substring(type.lastIndexOf('-') + 1), !type.startsWith("local"));
        }
        return type.equals("date") ? LocalDate.ofEpochDay(number).toString() : (Object) number;
    }
}
