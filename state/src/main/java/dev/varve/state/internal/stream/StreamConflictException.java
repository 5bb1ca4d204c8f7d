package dev.varve.state.internal.stream;

import dev.varve.schemas.VarveException;

/** A streaming job may not write to a store, and trying again will not help. */
public final class StreamConflictException extends VarveException {
    public StreamConflictException(String message) {
        super(message, null);
    }
}
