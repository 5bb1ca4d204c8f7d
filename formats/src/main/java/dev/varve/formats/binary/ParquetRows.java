package dev.varve.formats.binary;

import static java.util.Objects.requireNonNull;

import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.RawRow;
import dev.varve.formats.mapping.RecordFields;
import dev.varve.formats.mapping.RowSource;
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
public final class ParquetRows implements RowSource {
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;

    /** The column in which pandas stores a data frame's index. */
    private static final String PANDAS_INDEX = "__index_level_0__";

    private final ParquetFileReader file;
    private final MessageType schema;
    private final RecordFields fields;
    private @Nullable RecordReader<Group> group;
    private long leftInGroup;
    private long count;

    private ParquetRows(Path path, ColumnNaming columnNaming) throws IOException {
        ParquetReadOptions options = ParquetReadOptions.builder(new PlainParquetConfiguration())
                .withCodecFactory(new ParquetCodecs())
                .usePageChecksumVerification()
                .build();
        file = new ParquetFileReader(new LocalInputFile(path), options);
        MessageType all = file.getFileMetaData().getSchema();
        List<Type> wanted = new ArrayList<>(all.getFields());
        wanted.removeIf(field ->
                columnNaming.ignores(field.getName()) || field.getName().equals(PANDAS_INDEX));
        schema = new MessageType(all.getName(), wanted);
        file.setRequestedSchema(schema);
        fields = new RecordFields(columnNaming);
    }

    public static RowSource open(Path file, ColumnNaming columnNaming) throws IOException {
        return TypedValues.decoding(() -> new ParquetRows(file, columnNaming));
    }

    @Override
    public @Nullable RawRow next() throws IOException {
        if (!TypedValues.decoding(this::hasNext)) {
            return null;
        }
        leftInGroup--;
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        fields.start(new RawRow(++count, values));
        Group record =
                TypedValues.decoding(() -> requireNonNull(requireNonNull(group).read()));
        for (int i = 0; i < schema.getFieldCount(); i++) {
            Type type = schema.getType(i);
            int index = i;
            if (!type.isPrimitive() || type.isRepetition(Type.Repetition.REPEATED)) {
                fields.addNested(type.getName());
            } else if (record.getFieldRepetitionCount(i) > 0) {
                values.put(type.getName(), TypedValues.decoding(() -> value(record, index, type.asPrimitiveType())));
            } else {
                values.put(type.getName(), null);
            }
        }
        values.forEach(fields::add);
        return fields.finish();
    }

    @Override
    public String unit() {
        return "record";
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
            case FLOAT -> TypedValues.fraction(record.getFloat(field, 0));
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
                    yield TypedValues.fraction(new BigDecimal(new BigInteger(bytes), decimal.getScale()));
                }
                boolean text =
                        logicalType == null && type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.BINARY;
                yield text || (logicalType != null && logicalType.toString().matches("STRING|ENUM|JSON"))
                        ? TypedValues.text(bytes)
                        : type.stringifier().stringify(record.getBinary(field, 0));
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
