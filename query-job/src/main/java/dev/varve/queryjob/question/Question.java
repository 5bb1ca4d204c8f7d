package dev.varve.queryjob.question;

import dev.varve.algorithms.library.Parameter;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * An algorithm, a query or a description of a graph.
 *
 * @param own its parameters, without those that choose snapshots
 * @param examples flags that show its use
 */
public record Question(
        String name,
        String summary,
        Scope scope,
        List<Parameter> own,
        List<String> examples,
        Function<Given, List<String>> columns,
        Consumer<Asking> answer) {
    /** What its rows are about. */
    public enum Scope {
        /** The graph as a whole. */
        GRAPH,
        /** A range of time. */
        RANGE,
        /** One snapshot each, which their first column names. */
        SNAPSHOT
    }

    /** @param columns with commas between them */
    static Question of(
            String name,
            String summary,
            Scope scope,
            String columns,
            String example,
            Consumer<Asking> answer,
            Parameter... own) {
        List<String> names = List.of(columns.split(",", -1));
        return new Question(name, summary, scope, List.of(own), example.lines().toList(), given -> names, answer);
    }

    public List<Parameter> parameters() {
        return scope == Scope.GRAPH
                ? own
                : Stream.concat(own.stream(), Given.WHEN.stream()).toList();
    }
}
