package dev.varve.algorithms.library;

import dev.varve.algorithms.step.Program;
import dev.varve.schemas.BadInputException;
import dev.varve.state.replay.NumberedGraph;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * What the interfaces need to know to offer an algorithm.
 *
 * @param column the name of its result
 * @param example flags that show its use
 */
public record Algorithm(
        String name,
        String summary,
        String column,
        Result result,
        List<Parameter> parameters,
        String example,
        Function<Settings, Program> factory) {
    /** What the values are. */
    public enum Result {
        /** Numbers of which the highest is the best. */
        SCORE,
        /** Numbers of which the lowest is the best. */
        DISTANCE,
        /** The numbers of vertices. */
        VERTEX
    }

    /**
     * @param given parameters by name, as text
     * @throws BadInputException if one is missing, unknown or out of range
     */
    public Program program(NumberedGraph graph, Map<String, String> given) {
        for (String key : given.keySet()) {
            if (parameters.stream().noneMatch(parameter -> parameter.name().equals(key))) {
                throw new BadInputException(
                        name + " has no parameter " + BadInputException.quote(key) + "; leave it out.");
            }
        }
        return factory.apply(new Settings(name, graph, given));
    }
}
