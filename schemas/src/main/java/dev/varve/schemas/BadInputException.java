package dev.varve.schemas;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Thrown when the user's data or request is at fault. The message names the cause and what to do. */
public final class BadInputException extends VarveException {
    private static final int MAX_QUOTE_LENGTH = 80;
    private static final Pattern CONTROL = Pattern.compile("\\p{javaISOControl}");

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
        boolean cut = text.codePointCount(0, text.length()) > MAX_QUOTE_LENGTH;
        String shown = cut ? text.substring(0, text.offsetByCodePoints(0, MAX_QUOTE_LENGTH)) + "..." : text;
        return "'" + Message.escape(shown, CONTROL) + "'";
    }
}
