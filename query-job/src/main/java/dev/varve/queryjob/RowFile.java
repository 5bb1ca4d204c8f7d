package dev.varve.queryjob;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.write.Format;
import dev.varve.formats.write.RowWriter;
import dev.varve.queries.catalog.Column;
import dev.varve.queries.catalog.ResultSchema;
import dev.varve.schemas.BadInputException;
import dev.varve.state.StoreException;
import dev.varve.state.internal.storage.Locations;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Serializable;
import java.io.Writer;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The file that a job on a cluster writes its rows to. It appears only once it is whole.
 *
 * @param location a path or a URI; with {@code .gz} at its end, the file is compressed
 * @param parts a folder beside it for the job's work, which goes when the file is there
 */
public record RowFile(String location, Format format, boolean raw, ResultSchema shape, String parts)
        implements Serializable {
    public RowFile(String location, Format format, boolean raw, ResultSchema shape) {
        this(
                Locations.forFlink(location),
                format,
                raw,
                shape,
                Locations.forFlink(location) + ".parts-" + UUID.randomUUID());
    }

    /** Reads the file, and deletes it with anything else that the job has left, whether or not there is one. */
    public void take(@Nullable Writer into) throws IOException {
        Path file = new Path(location);
        try (Reader in = into == null
                ? Reader.nullReader()
                : new InputStreamReader(file.getFileSystem().open(file), UTF_8)) {
            in.transferTo(into == null ? Writer.nullWriter() : into);
        } finally {
            file.getFileSystem().delete(file, false);
            file.getFileSystem().delete(new Path(parts), true);
        }
    }

    /** Makes the folder for the parts now, so that a bad place fails before any work is done. */
    void prepare() {
        try {
            Path file = new Path(location);
            if (file.getFileSystem().exists(file)
                    && file.getFileSystem().getFileStatus(file).isDir()) {
                throw new BadInputException("--output names the folder " + location + "; name a file.");
            } else if (!file.getFileSystem().mkdirs(new Path(parts))) {
                throw new IOException("its folder cannot be made");
            }
        } catch (IOException e) {
            throw StoreException.failed("write " + location, e);
        }
    }

    /** Returns how many cells were kept from being formulas. */
    long write(Consumer<RowWriter> rows) throws IOException {
        Path file = new Path(location);
        Path draft = new Path(parts, "rows");
        FileSystem files = file.getFileSystem();
        long guarded;
        try (OutputStream bytes = files.create(draft, FileSystem.WriteMode.OVERWRITE);
                Writer text = Format.open(bytes, location)) {
            RowWriter writer = format.writer(Column.names(shape.header()), text, raw);
            rows.accept(writer);
            writer.flush();
            guarded = writer.guardedCells();
        }
        files.delete(file, false);
        if (!files.rename(draft, file)) {
            throw new IOException(draft + " cannot be renamed");
        }
        files.delete(new Path(parts), true);
        return guarded;
    }
}
