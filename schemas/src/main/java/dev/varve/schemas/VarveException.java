package dev.varve.schemas;

import org.jspecify.annotations.Nullable;

/** The base class of Varve's exceptions. The message is a sentence that names the cause and what to do. */
public abstract class VarveException extends RuntimeException {
    private final Message message;

    @Internal
    protected VarveException(String message, @Nullable Throwable cause) {
        this(Message.plain(message), cause);
    }

    @Internal
    protected VarveException(Message message, @Nullable Throwable cause) {
        super(message.toString(), cause);
        this.message = message;
    }

    /** The message with its parameters not yet spelled, for interfaces other than Java. */
    @Internal
    public Message message() {
        return message;
    }

    /** The failure's message if it is one of Varve's own exceptions, or else {@code otherwise}. */
    @Internal
    public static Message messageOr(Throwable failure, Message otherwise) {
        return failure instanceof VarveException own ? own.message : otherwise;
    }
}
