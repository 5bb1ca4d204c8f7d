package dev.varve.algorithms.definition;

import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.state.internal.store.StoreView;

/**
 * The input of an algorithm's factory.
 *
 * @param selected the vertices whose rows are wanted; empty for all
 */
public record AlgorithmContext(StoreView graph, Arguments arguments, int[] selected) {
    public <T> T get(Parameter<T> parameter) {
        return arguments.get(parameter);
    }

    public boolean has(Parameter<?> parameter) {
        return arguments.has(parameter);
    }

    public int vertex(Parameter<String> parameter) {
        return graph.numbered().vertex(get(parameter));
    }

    /** The distinct vertices that a repeatable parameter names, in rising order. At least one is required. */
    public int[] vertices(Parameter<String> parameter) {
        return graph.numbered().vertices(arguments.atLeastOne(parameter));
    }
}
