package dev.varve.schemas;

import org.jspecify.annotations.Nullable;

/** A failure whose message is a sentence for the user, which names the cause and the cure. */
public abstract class VarveException extends RuntimeException {
    @Internal
    protected VarveException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
