package dev.varve.formats.binary;

import static java.util.Objects.requireNonNull;

import dev.varve.formats.input.Libraries;
import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.RowSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** The records of a Parquet file. One row group is in memory at a time. */
public final class ParquetRows implements RowSource {

    /** The column in which pandas stores a data frame's index. */
    private static final String PANDAS_INDEX = "__index_level_0__";

    private final ParquetFileReader file;
    private final MessageType schema;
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
        wanted.removeIf(type -> columnNaming.skips(type.getName()) || PANDAS_INDEX.equals(type.getName()));
        schema = new MessageType(all.getName(), wanted);
        file.setRequestedSchema(schema);
    }

    public static RowSource open(Path path, ColumnNaming columnNaming) throws IOException {
        return Libraries.decoding(() -> new ParquetRows(path, columnNaming));
    }

    @Override
    public String unit() {
        return "record";
    }

    @Override
    public @Nullable InputRecord next() throws IOException {
        if (!Libraries.decoding(this::hasNext)) {
            return null;
        }
        leftInGroup--;
        Group record =
                Libraries.decoding(() -> requireNonNull(requireNonNull(group).read()));
        // The mapping changes the fields, so a bad row is shown from fresh ones.
        Object origin = new Object() {
            @Override
            public String toString() {
                return ParquetValues.fields(record, 1).toString();
            }
        };
        return InputRecord.of(++count, origin, Libraries.decoding(() -> ParquetValues.fields(record, 1)));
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
}
