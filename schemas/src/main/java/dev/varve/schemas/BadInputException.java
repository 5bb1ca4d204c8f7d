package dev.varve.schemas;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Thrown when the user's data or request is at fault. The message names the cause and what to do. */
public final class BadInputException extends VarveException {
    private static final int MAX_QUOTE_LENGTH = 80;

    /** Creates an exception with a message for the user. */
    public BadInputException(String message) {
        super(message, null);
    }

    /** Creates an exception with a message for the user, and the failure that led to it. */
    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    @Internal
    public BadInputException(Message message) {
        super(message, null);
    }

    @Internal
    public BadInputException(Message message, Throwable cause) {
        super(message, cause);
    }

    /** Formats the message with {@link Message#of}. */
    @Internal
    public static BadInputException of(String format, @Nullable Object... values) {
        return new BadInputException(Message.of(format, values));
    }

    @Internal
    public static BadInputException of(Throwable cause, String format, @Nullable Object... values) {
        return new BadInputException(Message.of(format, values), cause);
    }

    /** Prepares a user's text for a message: quotes it, truncates it and escapes control characters. */
    @Internal
    public static String quote(String text) {
        StringBuilder quoted = new StringBuilder("'");
        text.codePoints().limit(MAX_QUOTE_LENGTH).forEach(c -> {
            if (Character.isISOControl(c)) {
                quoted.append(String.format(Locale.ROOT, "\\u%04x", c));
            } else {
                quoted.appendCodePoint(c);
            }
        });
        return quoted + (text.codePointCount(0, text.length()) > MAX_QUOTE_LENGTH ? "...'" : "'");
    }
}
