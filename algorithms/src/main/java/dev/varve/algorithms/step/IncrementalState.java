package dev.varve.algorithms.step;

import org.jspecify.annotations.Nullable;

/**
 * An algorithm's result on the arcs that all of a range of snapshots have in common. A part of the range has those arcs and
 * more, so its result follows by additions alone, as in CommonGraph (Afarin, Gao, Rahman, Abu-Ghazaleh and Gupta 2023).
 */
public interface IncrementalState {
    /** Moves on to the part {@code [from, to)} of the state's range. A new state's range is everything. */
    void narrow(int from, int to);

    /** @param spare a state that this method returned before and that is no longer needed, or null */
    IncrementalState copy(@Nullable IncrementalState spare);

    /** The value of each vertex that exists, once the range is one snapshot. Threads may read at once. */
    Step.Values values();
}
