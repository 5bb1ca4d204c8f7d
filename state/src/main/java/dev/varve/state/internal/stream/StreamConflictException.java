package dev.varve.state.internal.stream;

import dev.varve.schemas.VarveException;

/** A streaming job is not allowed to write to a store, and retrying will not help. */
public final class StreamConflictException extends VarveException {
    public StreamConflictException(String message) {
        super(message, null);
    }
}
