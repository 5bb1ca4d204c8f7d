package dev.varve.algorithms.definition;

import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.state.internal.store.StoreView;

/**
 * What an algorithm's factory is given.
 *
 * @param selected the vertices whose rows are wanted; none for all
 */
public record AlgorithmContext(StoreView graph, Arguments arguments, int[] selected) {
    public <T> T get(Parameter<T> parameter) {
        return arguments.get(parameter);
    }

    public int vertex(Parameter<String> parameter) {
        return graph.numbered().vertex(get(parameter));
    }

    /** At least one, in rising order. */
    public int[] vertices(Parameter<String> parameter) {
        return arguments.atLeastOne(parameter).stream()
                .mapToInt(graph.numbered()::vertex)
                .sorted()
                .distinct()
                .toArray();
    }
}
