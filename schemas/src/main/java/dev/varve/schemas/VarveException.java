package dev.varve.schemas;

import org.jspecify.annotations.Nullable;

/** A failure whose message is a sentence for the user, which names the cause and the cure. */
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

    /** The message, for an interface that spells its parameters another way than Java does. */
    @Internal
    public Message message() {
        return message;
    }

    /** The message of one of Varve's own exceptions, or another for any other failure. */
    @Internal
    public static Message messageOr(Throwable failure, Message otherwise) {
        return failure instanceof VarveException own ? own.message : otherwise;
    }
}
