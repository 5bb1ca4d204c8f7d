package dev.varve.cypher.runtime;

/** Receives the rows of one {@link Frame}. */
public interface Sink {
    /** What a sink returns that wants every row. */
    long ALL = -1;

    /** Takes the frame's row for some lanes, and returns the lanes for which more rows are wanted. */
    long accept(long lanes);

    /** Passes on what it has held back, once the input for some lanes has ended. */
    default void finish(long lanes) {}
}
