package dev.varve.cypher.plan;

import java.util.Set;

/**
 * What the rest of a query needs of a pattern's matches.
 *
 * @param variables those that it may read
 */
public record Demand(Set<String> variables, Kind kind) {
    /** What it needs of matches that agree in those variables. */
    public enum Kind {
        ROWS,
        COUNTS,
        EXISTENCE
    }
}
