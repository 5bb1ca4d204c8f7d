package dev.varve.schemas;

import java.io.Serializable;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Text for a user that may name parameters, which each interface {@link #spell spells} its own way.
 *
 * @param template with {@code {top}} for a parameter, {@code {top=5}} for one with a value, and two opening braces for a literal one
 */
@Internal
public record Message(String template) implements Serializable {
    private static final Pattern TOKEN = Pattern.compile("\\{\\{|\\{([a-z][a-z0-9-]*)(?:=([^{}]*))?}");

    /** As {@link String#format}. Only the format and values that are messages can name parameters, so users' text stays text. */
    public static Message of(String format, @Nullable Object... values) {
        return new Message(String.format(
                Locale.ROOT, format, Stream.of(values).map(Message::escape).toArray()));
    }

    private static Object escape(@Nullable Object value) {
        if (value instanceof Message message) {
            return message.template;
        }
        return value instanceof Number ? value : plain(String.valueOf(value)).template;
    }

    public static Message plain(String text) {
        return new Message(text.replace("{", "{{"));
    }

    /** Adds plain text, which names no parameter. */
    public Message append(String text) {
        return new Message(template + plain(text).template);
    }

    public String spell(Spelling spelling) {
        return TOKEN.matcher(template)
                .replaceAll(token -> Matcher.quoteReplacement(
                        token.group(1) == null ? "{" : spelling.of(token.group(1), token.group(2))));
    }

    /** Without the last clauses, from the one that first names a parameter on. For an interface that lacks the parameter. */
    public Message withoutParameters() {
        return TOKEN.matcher(template)
                .results()
                .filter(token -> token.group(1) != null)
                .findFirst()
                .map(token -> new Message(template.substring(0, token.start()).replaceFirst("[,;] [^,;]*$", "") + "."))
                .orElse(this);
    }

    @Override
    public String toString() {
        return spell(Spelling.JAVA);
    }
}
