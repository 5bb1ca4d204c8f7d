package dev.varve.formats.binary;

import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.WrittenNumber;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Turns Parquet's groups into the trees of an {@link InputRecord}. */
final class ParquetValues {
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;

    private ParquetValues() {}

    static Map<String, @Nullable Object> fields(Group record, int depth) {
        TypedValues.requireShallow(depth);
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (int i = 0; i < record.getType().getFieldCount(); i++) {
            fields.put(record.getType().getFieldName(i), field(record, i, depth));
        }
        return fields;
    }

    private static @Nullable Object field(Group record, int field, int depth) {
        int count = record.getFieldRepetitionCount(field);
        if (!record.getType().getType(field).isRepetition(Type.Repetition.REPEATED)) {
            return count == 0 ? null : value(record, field, 0, depth);
        }
        List<@Nullable Object> values = new ArrayList<>();
        IntStream.range(0, count).forEach(i -> values.add(value(record, field, i, depth)));
        return values;
    }

    private static @Nullable Object value(Group record, int field, int index, int depth) {
        Type type = record.getType().getType(field);
        if (type.isPrimitive()) {
            return primitive(record, field, index);
        }
        Group group = record.getGroup(field, index);
        LogicalTypeAnnotation logicalType = type.getLogicalTypeAnnotation();
        if (logicalType instanceof LogicalTypeAnnotation.ListLogicalTypeAnnotation) {
            return list(group, depth + 1);
        }
        boolean map = logicalType instanceof LogicalTypeAnnotation.MapLogicalTypeAnnotation
                || logicalType instanceof LogicalTypeAnnotation.MapKeyValueTypeAnnotation;
        return map ? map(group, depth + 1) : fields(group, depth + 1);
    }

    /** A list usually wraps each element in a group. Older writers repeat the element itself. */
    private static @Nullable Object list(Group list, int depth) {
        TypedValues.requireShallow(depth);
        Type repeated = list.getType().getType(0);
        if (repeated.isPrimitive()
                || repeated.asGroupType().getFieldCount() != 1
                || repeated.getName().matches("array|.*_tuple")) {
            return field(list, 0, depth);
        }
        List<@Nullable Object> elements = new ArrayList<>();
        IntStream.range(0, list.getFieldRepetitionCount(0))
                .forEach(i -> elements.add(field(list.getGroup(0, i), 0, depth)));
        return elements;
    }

    private static Map<String, @Nullable Object> map(Group map, int depth) {
        TypedValues.requireShallow(depth);
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        for (int i = 0; i < map.getFieldRepetitionCount(0); i++) {
            Group entry = map.getGroup(0, i);
            entries.put(
                    WrittenNumber.textOf(field(entry, 0, depth)),
                    entry.getType().getFieldCount() > 1 ? field(entry, 1, depth) : (Object) true);
        }
        return entries;
    }

    private static Object primitive(Group record, int field, int index) {
        PrimitiveType type = record.getType().getType(field).asPrimitiveType();
        LogicalTypeAnnotation logicalType = type.getLogicalTypeAnnotation();
        boolean unsigned =
                logicalType instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation integer && !integer.isSigned();
        return switch (type.getPrimitiveTypeName()) {
            case BOOLEAN -> record.getBoolean(field, index);
            case FLOAT -> TypedValues.fraction(record.getFloat(field, index));
            case DOUBLE -> record.getDouble(field, index);
            case INT32 -> {
                int number = record.getInteger(field, index);
                yield fromInteger(unsigned ? Integer.toUnsignedLong(number) : number, logicalType);
            }
            case INT64 ->
                unsigned && record.getLong(field, index) < 0
                        ? Long.toUnsignedString(record.getLong(field, index))
                        : fromInteger(record.getLong(field, index), logicalType);
            case INT96 -> {
                NanoTime time = NanoTime.fromBinary(record.getInt96(field, index));
                long seconds = (time.getJulianDay() - JULIAN_DAY_OF_1970) * 86_400;
                yield Instant.ofEpochSecond(seconds, time.getTimeOfDayNanos()).toString();
            }
            case BINARY, FIXED_LEN_BYTE_ARRAY -> {
                byte[] bytes = record.getBinary(field, index).getBytes();
                if (logicalType instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
                    yield TypedValues.fraction(new BigDecimal(new BigInteger(bytes), decimal.getScale()));
                }
                boolean binary = type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.BINARY;
                if (logicalType == null && binary) {
                    yield TypedValues.textOrHex(bytes);
                }
                yield String.valueOf(logicalType).matches("STRING|ENUM|JSON")
                        ? TypedValues.text(bytes, bytes.length)
                        : type.stringifier().stringify(record.getBinary(field, index));
            }
        };
    }

    private static Object fromInteger(long number, @Nullable LogicalTypeAnnotation logicalType) {
        if (logicalType instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation time) {
            return TypedValues.moment(number, time.getUnit().name(), time.isAdjustedToUTC());
        } else if (logicalType instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
            return TypedValues.fraction(BigDecimal.valueOf(number, decimal.getScale()));
        }
        return logicalType instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation
                ? LocalDate.ofEpochDay(number).toString()
                : (Object) number;
    }
}
