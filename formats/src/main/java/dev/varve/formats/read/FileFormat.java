package dev.varve.formats.read;

import dev.varve.formats.binary.AvroRows;
import dev.varve.formats.binary.ParquetRows;
import dev.varve.formats.graph.GraphFile;
import dev.varve.formats.graph.NetworkXRows;
import dev.varve.formats.input.Input;
import dev.varve.formats.input.TextFile;
import dev.varve.formats.json.JsonRows;
import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.RowSource;
import dev.varve.formats.table.MatrixRows;
import dev.varve.formats.table.SheetRows;
import dev.varve.formats.table.TableRows;
import dev.varve.formats.table.VertexList;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Chooses a file's decoder from its first bytes and lines. */
final class FileFormat {
    private static final String AVRO = "Obj\1";
    private static final String PARQUET = "PAR1";
    private static final String OLD_EXCEL = "\320\317\21\340";

    private final Input input;
    private final ReadOptions options;
    private final Consumer<Message> notes;
    private final boolean binary;
    private final @Nullable GraphFile graph;

    FileFormat(Input input, ReadOptions options, Consumer<Message> notes) throws IOException {
        this.input = input;
        this.options = options;
        this.notes = notes;
        String head = input.head();
        binary = head.startsWith(AVRO) || head.startsWith(PARQUET) || Archives.isZip(input);
        if (head.startsWith(OLD_EXCEL)) {
            throw new BadInputException("this is an old Excel file, or one with a password; save it as xlsx or CSV.");
        } else if (Archives.isZip(input)) {
            Archives.requireWorkbook(input);
        }
        try (InputStream bytes = binary ? null : input.open()) {
            graph = bytes == null
                    ? null
                    : GraphFile.scan(new TextFile(bytes, options.encoding(), note -> {}), options, notes);
        }
    }

    boolean isBinary() {
        return binary;
    }

    /** Whether the file holds both edges and vertices. */
    boolean isGraph() {
        return graph != null;
    }

    OpenFile open(ColumnNaming naming) throws IOException {
        if (Archives.isZip(input)) {
            return new OpenFile(input, SheetRows.open(input.asFile(), naming, notes));
        } else if (binary) {
            requireNames(naming);
            return new OpenFile(
                    input,
                    input.head().startsWith(AVRO)
                            ? new AvroRows(input.asFile())
                            : ParquetRows.open(input.asFile(), naming));
        }
        return new OpenFile(input, options.encoding(), notes, text -> rowsOf(text, naming));
    }

    private RowSource rowsOf(TextFile file, ColumnNaming naming) throws IOException {
        if (graph != null || JsonRows.isJson(file.sample())) {
            requireNames(naming);
            return graph != null ? graph.rows(file, naming.ofVertices()) : new JsonRows(file);
        } else if (naming.ofVertices() && VertexList.isOne(file, naming)) {
            return new VertexList(file);
        }
        if (!naming.ofVertices() && !naming.isPositional()) {
            RowSource declared =
                    MatrixRows.isDeclared(file.sample()) ? new MatrixRows(file, notes) : NetworkXRows.open(file);
            if (declared != null) {
                return declared;
            }
        }
        return TableRows.ofText(file, naming, () -> input.expandedBytes() < FilePass.SAMPLE_BYTES, notes);
    }

    private static void requireNames(ColumnNaming naming) {
        if (naming.isPositional()) {
            throw BadInputException.of("the file's values have names; use {map=ROLE=NAME} in place of {columns}.");
        }
    }
}
