package dev.varve.algorithms;

import dev.varve.schemas.Message;
import dev.varve.schemas.VarveException;

/** A request needs more memory than the heap has. */
public final class InsufficientMemoryException extends VarveException {
    private static final String TEXT = "%s a heap of %d MB, and there are %d MB; allow more, as in %s.";

    /** @param cause the start of the message, ending in its verb, such as "the values need" */
    public InsufficientMemoryException(String cause, long needed, long available) {
        super(Message.of(TEXT, cause, megabytes(needed), megabytes(available), heapSize(needed)), null);
    }

    /** The option that sets a heap of this size. */
    static Message heapSize(long bytes) {
        return Message.of("{xmx=%dm}", megabytes(bytes));
    }

    private static long megabytes(long bytes) {
        return (bytes + (1 << 20) - 1) >> 20;
    }
}
