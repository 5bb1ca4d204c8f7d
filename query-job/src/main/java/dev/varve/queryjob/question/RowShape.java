package dev.varve.queryjob.question;

import dev.varve.algorithms.library.Column;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the rows of an algorithm's answer are.
 *
 * @param counted the column whose values are counted, or -1 for a row for each vertex
 * @param top how many of the most common values; 0 for all
 */
public record RowShape(String algorithm, List<Column> columns, boolean hasTolerance, int counted, int top)
        implements Serializable {
    public List<String> header() {
        boolean pairs = columns.get(0).type() == Column.Type.PARTNER;
        return counted >= 0
                ? List.of("as_of", columns.get(counted).name(), pairs ? "pairs" : "vertices")
                : Stream.concat(Stream.of("as_of", "vertex"), columns.stream().map(Column::name))
                        .toList();
    }
}
