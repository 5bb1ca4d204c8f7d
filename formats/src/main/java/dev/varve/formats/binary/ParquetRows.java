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
            if (!type.isPrimitive() || type.isRepetition(Type.Repetition.REPEATED)) {
                fields.addNested(type.getName());
            } else {
                boolean absent = record.getFieldRepetitionCount(i) == 0;
                values.put(
                        type.getName(), absent ? null : decoding(() -> value(record, index, type.asPrimitiveType())));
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

    private static Object value(Group record, int field, PrimitiveType type) throws IOException {
        LogicalTypeAnnotation logicalType = type.getLogicalTypeAnnotation();
        boolean unsigned =
                logicalType instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation integer && !integer.isSigned();
        return switch (type.getPrimitiveTypeName()) {
            case BOOLEAN -> record.getBoolean(field, 0);
            case FLOAT -> fraction(record.getFloat(field, 0));
            case DOUBLE -> record.getDouble(field, 0);
            case INT32 -> {
                int number = record.getInteger(field, 0);
                yield fromInteger(unsigned ? Integer.toUnsignedLong(number) : number, logicalType);
            }
            case INT64 ->
                unsigned && record.getLong(field, 0) < 0
                        ? Long.toUnsignedString(record.getLong(field, 0))
                        : fromInteger(record.getLong(field, 0), logicalType);
            case INT96 -> {
                NanoTime time = NanoTime.fromBinary(record.getInt96(field, 0));
                long seconds = (time.getJulianDay() - JULIAN_DAY_OF_1970) * 86_400;
                yield Instant.ofEpochSecond(seconds, time.getTimeOfDayNanos()).toString();
            }
            case BINARY, FIXED_LEN_BYTE_ARRAY -> {
                byte[] bytes = record.getBinary(field, 0).getBytes();
                if (logicalType instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
                    yield fraction(new BigDecimal(new BigInteger(bytes), decimal.getScale()));
                }
                boolean binary = type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.BINARY;
                boolean text =
                        logicalType == null ? binary : logicalType.toString().matches("STRING|ENUM|JSON");
                yield text ? text(bytes) : type.stringifier().stringify(record.getBinary(field, 0));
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
