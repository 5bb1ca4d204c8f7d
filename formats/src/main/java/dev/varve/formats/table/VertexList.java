package dev.varve.formats.table;

import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.input.TextFile;
import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.RowSource;
import dev.varve.schemas.BadInputException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file of one id a line. */
public final class VertexList implements RowSource {
    private final BoundedLineReader lines;

    public VertexList(TextFile file) {
        lines = new BoundedLineReader(file.reader());
    }

    /** @throws BadInputException if the file may be a table whose id column cannot be identified */
    public static boolean isOne(TextFile file, ColumnNaming columnNaming) throws IOException {
        String id = columnNaming.options().vertexId();
        if (id != null) {
            return id.isEmpty();
        }
        Dialect dialect = Dialect.of(file.sample(), null, false);
        Optional<String> line = file.sample().lines().skip(dialect.preamble()).findFirst();
        List<String> first = CellReader.split(line.orElse(""), dialect.delimiter());
        if (columnNaming.headed(first).has(Role.SRC)) {
            return false;
        } else if (first.size() > 1 && dialect.width() > 1 && dialect.delimiter() != ' ') {
            throw BadInputException.of(
                    "the file looks like a table; name the header of its ids with {vertex-id=HEADER}, or give {vertex-id=} if each line is one id.");
        }
        return true;
    }

    @Override
    public @Nullable InputRecord next() throws IOException {
        for (String line = lines.next(); line != null; line = lines.next()) {
            if (!line.isBlank() && !TextRow.isPlainlyComment(line)) {
                InputRecord row = new InputRecord(lines.number(), line);
                row.set(Role.SRC, line.strip());
                return row;
            }
        }
        return null;
    }
}
