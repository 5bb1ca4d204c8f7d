package dev.varve.algorithms;

import dev.varve.algorithms.step.RowSink;
import dev.varve.schemas.Message;

/** Receives results, snapshot by snapshot in order of time. */
public interface ResultSink {
    /** Starts a snapshot, which may then get no row at all. */
    RowSink snapshot(long time, boolean converged);

    /** Hears a sentence about how the run is going. */
    default void notice(Message sentence) {}
}
