package dev.varve.algorithms.program;

import dev.varve.schemas.Internal;

/** How messages, or the contributions to an aggregate, are reduced to one number. */
public enum Combiner {
    /** Adds the numbers. */
    SUM(0),
    /** Takes the smallest number. */
    MIN(Double.POSITIVE_INFINITY),
    /** Takes the largest number. */
    MAX(Double.NEGATIVE_INFINITY);

    private final double identity;

    Combiner(double identity) {
        this.identity = identity;
    }

    /** Returns the result of combining no numbers: 0, positive infinity or negative infinity. */
    public double identity() {
        return identity;
    }

    @Internal
    public double combine(double a, double b) {
        return this == SUM ? a + b : this == MIN ? Math.min(a, b) : Math.max(a, b);
    }
}
