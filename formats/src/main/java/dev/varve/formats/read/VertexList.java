package dev.varve.formats.read;

import dev.varve.schemas.BadInputException;
import java.io.IOException;
import java.io.StringReader;
import org.jspecify.annotations.Nullable;

/** A file of one id a line. */
final class VertexList implements RowSource {
    private final Lines lines;

    VertexList(TextFile file) {
        lines = new Lines(file.reader());
    }

    /** @throws BadInputException if it may be a table whose column of ids cannot be told */
    static boolean isOne(TextFile file, Naming naming) throws IOException {
        String id = naming.options().vertexId();
        if (id != null) {
            return id.isEmpty();
        }
        Dialect dialect = Dialect.of(file.sample(), null);
        Cells first = CellReader.of(
                        new StringReader(file.sample()
                                .lines()
                                .skip(dialect.preamble())
                                .findFirst()
                                .orElse("")),
                        dialect.delimiter(),
                        true)
                .next();
        if (first != null && naming.keyed(first.values()).has(Role.SRC)) {
            return false;
        } else if (first != null && first.size() > 1 && dialect.width() > 1 && dialect.delimiter() != ' ') {
            throw new BadInputException(
                    "it looks like a table; name the header of its ids with --vertex-id HEADER, or give --vertex-id= if each line is one id.");
        }
        return true;
    }

    @Override
    public @Nullable RawRow next() throws IOException {
        for (String line = lines.next(); line != null; line = lines.next()) {
            if (!line.isBlank() && !Cells.isPlainlyComment(line)) {
                RawRow row = new RawRow(lines.number(), line);
                row.set(Role.SRC, line.strip());
                return row;
            }
        }
        return null;
    }

    @Override
    public boolean expectsTimes() {
        return false;
    }
}
