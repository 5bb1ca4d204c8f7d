package dev.varve.algorithms;

import dev.varve.schemas.Message;
import dev.varve.schemas.VarveException;

/** A question needs more memory than there is. */
public final class InsufficientMemoryException extends VarveException {
    /** @param cause the start of a sentence, up to what is needed */
    InsufficientMemoryException(String cause, long needed, long available) {
        super(
                Message.of(
                        "%s a heap of %d MB, and there are %d MB; allow more, as in %s.",
                        cause, megabytes(needed), megabytes(available), heapSize(needed)),
                null);
    }

    /** How to ask for a heap of this size. */
    static Message heapSize(long bytes) {
        return Message.of("{xmx=%dm}", megabytes(bytes));
    }

    private static long megabytes(long bytes) {
        return (bytes + (1 << 20) - 1) >> 20;
    }
}
