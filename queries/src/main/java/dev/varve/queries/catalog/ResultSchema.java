package dev.varve.queries.catalog;

import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * The columns of an algorithm's result.
 *
 * @param counted the column whose values are counted, or -1 for a row for each vertex
 * @param top how many of the most common values a distribution keeps; 0 for all
 */
public record ResultSchema(String algorithm, List<ResultColumn> columns, boolean hasTolerance, int counted, int top)
        implements Serializable {
    public static ResultSchema of(AlgorithmDefinition algorithm, int counted, int top) {
        boolean hasTolerance =
                algorithm.parameters().stream().anyMatch(each -> each.name().equals("tolerance"));
        return new ResultSchema(algorithm.name(), algorithm.columns(), hasTolerance, counted, top);
    }

    public List<Column> header() {
        String unit = columns.get(0).type() == ResultColumn.Type.PARTNER ? "pairs" : "vertices";
        if (counted >= 0) {
            return List.of(Column.AS_OF, Column.of(columns.get(counted)), new Column(unit, Column.Type.INTEGER));
        }
        Stream<Column> values = columns.stream().map(Column::of);
        return Stream.concat(Stream.of(Column.AS_OF, Column.VERTEX), values).toList();
    }
}
