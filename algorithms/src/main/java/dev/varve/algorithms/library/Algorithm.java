package dev.varve.algorithms.library;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.algorithms.Analysis;
import dev.varve.algorithms.step.Computation;
import dev.varve.algorithms.step.Selection;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.state.GraphView;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the interfaces need to know to offer an algorithm.
 *
 * @param columns those after {@code as_of} and {@code vertex}
 * @param example flags that show its use
 */
public record Algorithm(
        String name,
        String summary,
        List<Column> columns,
        List<Parameter> parameters,
        String example,
        Function<Settings, Computation> factory) {
    /** @throws BadInputException if a key is that of no parameter */
    public void requireKnown(Map<String, String> given) {
        for (String key : given.keySet()) {
            if (parameters.stream().noneMatch(parameter -> parameter.takes(key))) {
                String known = parameters.stream().map(Parameter::name).collect(Collectors.joining(", "));
                throw new BadInputException(name + " has no parameter " + quote(key) + "; "
                        + (known.isEmpty() ? "leave it out." : "it takes " + known + "."));
            }
        }
    }

    /**
     * @param given parameters by key, as text
     * @throws BadInputException if one is missing, unknown or out of range
     */
    public Analysis analysis(GraphView graph, Map<String, String> given, Snapshots snapshots, Selection selection) {
        requireKnown(given);
        return new Analysis(
                graph, factory.apply(new Settings(name, graph, given, selection.vertices())), snapshots, selection);
    }

    /**
     * @param vertices in rising order; none means all
     * @param top 0 for all
     * @param by the column that decides what is best; null for the first that is a result
     */
    public Selection selection(int[] vertices, int top, @Nullable String by) {
        int column = IntStream.range(0, columns.size())
                .filter(i -> by == null
                        ? columns.get(i).type() != Column.Type.PARTNER
                        : columns.get(i).name().equals(by))
                .findFirst()
                .orElseThrow(() ->
                        new BadInputException(name + " has no column " + quote(String.valueOf(by)) + "; use one of "
                                + columns.stream().map(Column::name).collect(Collectors.joining(", ")) + "."));
        Column.Type type = columns.get(column).type();
        return new Selection(vertices, top, column, type == Column.Type.SCORE || type == Column.Type.COUNT);
    }
}
