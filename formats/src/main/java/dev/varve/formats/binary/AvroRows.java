package dev.varve.formats.binary;

import dev.varve.formats.input.Libraries;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.RowSource;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** The records of an Avro container file. */
public final class AvroRows implements RowSource {
    private final DataFileReader<Object> reader;
    private final long length;
    private long count;

    public AvroRows(Path file) throws IOException {
        GenericData model = new GenericData().setFastReaderEnabled(false);
        reader = Libraries.decoding(
                () -> new DataFileReader<>(file.toFile(), new GenericDatumReader<>(null, null, model)));
        length = Files.size(file);
    }

    @Override
    public @Nullable InputRecord next() throws IOException {
        if (!Libraries.decoding(reader::hasNext)) {
            // Avro reports a file that is truncated within a block as a normal end.
            if (reader.previousSync() != length) {
                throw new EOFException();
            }
            return null;
        }
        if (!(Libraries.decoding(reader::next) instanceof GenericRecord record)) {
            throw new IOException(Libraries.DAMAGED);
        }
        return InputRecord.of(++count, record, Libraries.decoding(() -> AvroValues.fields(record)));
    }

    @Override
    public String unit() {
        return "record";
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
