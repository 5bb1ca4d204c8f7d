package dev.varve.state.stream;

import dev.varve.schemas.VarveException;

/** A streaming job may not write to a store, and trying again will not help. */
public final class StreamConflict extends VarveException {
    public StreamConflict(String message) {
        super(message, null);
    }
}
