package dev.varve.formats.binary;

import static java.util.Objects.requireNonNull;

import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.RawRow;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** The records of a Parquet file. One row group is in memory at a time. */
final class ParquetRows extends TypedRows {
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;

    /** The column in which pandas stores a data frame's index. */
    private static final String PANDAS_INDEX = "__index_level_0__";

    private final ParquetFileReader file;
    private final MessageType schema;
    private @Nullable RecordReader<Group> group;
    private long leftInGroup;

    ParquetRows(Path path, ColumnNaming columnNaming) throws IOException {
        super(columnNaming);
        ParquetReadOptions options = ParquetReadOptions.builder(new PlainParquetConfiguration())
                .withCodecFactory(new ParquetCodecs())
                .usePageChecksumVerification()
                .build();
        file = new ParquetFileReader(new LocalInputFile(path), options);
        MessageType all = file.getFileMetaData().getSchema();
        List<Type> wanted = new ArrayList<>(all.getFields());
        wanted.removeIf(type -> columnNaming.ignores(type.getName()) || PANDAS_INDEX.equals(type.getName()));
        schema = new MessageType(all.getName(), wanted);
        file.setRequestedSchema(schema);
    }

    @Override
    public @Nullable RawRow next() throws IOException {
        if (!decoding(this::hasNext)) {
            return null;
        }
        leftInGroup--;
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        startRow(values);
        Group record = decoding(() -> requireNonNull(requireNonNull(group).read()));
        for (int i = 0; i < schema.getFieldCount(); i++) {
            Type type = schema.getType(i);
            int index = i;
            boolean repeated = type.isRepetition(Type.Repetition.REPEATED);
            if (!repeated && record.getFieldRepetitionCount(i) == 0) {
                values.put(type.getName(), null);
            } else if (!repeated && type.isPrimitive()) {
                values.put(type.getName(), decoding(() -> value(record, index, 0)));
            } else {
                decoding(() -> list(record, index))
                        .ifPresentOrElse(
                                list -> values.put(type.getName(), list), () -> fields.addNested(type.getName()));
            }
        }
        values.forEach(fields::add);
        return fields.finish();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private boolean hasNext() throws IOException {
        while (leftInGroup == 0) {
            PageReadStore pages = file.readNextRowGroup();
            if (pages == null) {
                return false;
            }
            leftInGroup = pages.getRowCount();
            group = new ColumnIOFactory().getColumnIO(schema).getRecordReader(pages, new GroupRecordConverter(schema));
        }
        return true;
    }

    /** A repeated value, or a group that is marked as a list in either of Parquet's layouts. Empty for anything else. */
    private static Optional<List<Object>> list(Group record, int field) throws IOException {
        Type type = record.getType().getType(field);
        boolean marked = type.getLogicalTypeAnnotation() instanceof LogicalTypeAnnotation.ListLogicalTypeAnnotation;
        if (!marked && !type.isPrimitive()) {
            return Optional.empty();
        }
        Group owner = marked ? record.getGroup(field, 0) : record;
        int repeated = marked ? 0 : field;
        List<Object> list = new ArrayList<>();
        for (int i = 0; i < owner.getFieldRepetitionCount(repeated); i++) {
            Group wrapper = owner.getType().getType(repeated).isPrimitive() ? null : owner.getGroup(repeated, i);
            if (wrapper != null
                    && (wrapper.getType().getFieldCount() != 1
                            || !wrapper.getType().getType(0).isPrimitive()
                            || wrapper.getFieldRepetitionCount(0) != 1)) {
                return Optional.empty();
            }
            list.add(wrapper == null ? value(owner, repeated, i) : value(wrapper, 0, 0));
        }
        return Optional.of(list);
    }

    private static Object value(Group record, int field, int index) throws IOException {
        PrimitiveType type = record.getType().getType(field).asPrimitiveType();
        LogicalTypeAnnotation logicalType = type.getLogicalTypeAnnotation();
        boolean unsigned =
                logicalType instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation integer && !integer.isSigned();
        return switch (type.getPrimitiveTypeName()) {
            case BOOLEAN -> record.getBoolean(field, index);
            case FLOAT -> fraction(record.getFloat(field, index));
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
                    yield fraction(new BigDecimal(new BigInteger(bytes), decimal.getScale()));
                }
                boolean binary = type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.BINARY;
                boolean text =
                        logicalType == null ? binary : logicalType.toString().matches("STRING|ENUM|JSON");
                yield text ? text(bytes) : type.stringifier().stringify(record.getBinary(field, index));
            }
        };
    }

    private static Object fromInteger(long number, @Nullable LogicalTypeAnnotation logicalType) {
        if (logicalType instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation time) {
            return moment(number, time.getUnit().name(), time.isAdjustedToUTC());
        } else if (logicalType instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
            return fraction(BigDecimal.valueOf(number, decimal.getScale()));
        }
        return logicalType instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation
                ? LocalDate.ofEpochDay(number).toString()
                : (Object) number;
    }
}
