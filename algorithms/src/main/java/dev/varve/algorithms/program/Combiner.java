package dev.varve.algorithms.program;

import dev.varve.schemas.Internal;

/** How several numbers become one. */
public enum Combiner {
    SUM(0),
    MIN(Double.POSITIVE_INFINITY),
    MAX(Double.NEGATIVE_INFINITY);

    private final double identity;

    Combiner(double identity) {
        this.identity = identity;
    }

    /** What comes of no numbers at all. */
    public double identity() {
        return identity;
    }

    @Internal
    public double combine(double a, double b) {
        return this == SUM ? a + b : this == MIN ? Math.min(a, b) : Math.max(a, b);
    }
}
