package dev.varve.algorithms;

import dev.varve.schemas.Internal;
import dev.varve.schemas.Message;
import dev.varve.schemas.VarveException;

/** A request needs more memory than the heap has. */
public final class InsufficientMemoryException extends VarveException {
    private static final String TEXT = "%s a heap of %d MB, and there are %d MB; allow more, as in %s.";

    private final long needed;
    private final long available;

    /** @param cause the start of the message, ending in its verb, such as "the values need" */
    public InsufficientMemoryException(String cause, long needed, long available) {
        super(Message.of(TEXT, cause, megabytes(needed), megabytes(available), heapSize(needed)), null);
        this.needed = needed;
        this.available = available;
    }

    /** The message for a server, where a request has only a share of the heap. */
    @Internal
    public Message forServer() {
        return Message.of(
                "this needs %d MB, and a query may take %d MB; narrow it with {window} or {label}, or start the server with {serve-memory=%d} and a heap of at least %d MB.",
                megabytes(needed), megabytes(available), megabytes(needed), 2 * megabytes(needed));
    }

    /** The option that sets a heap of this size. */
    static Message heapSize(long bytes) {
        return Message.of("{xmx=%dm}", megabytes(bytes));
    }

    private static long megabytes(long bytes) {
        return (bytes + (1 << 20) - 1) >> 20;
    }
}
