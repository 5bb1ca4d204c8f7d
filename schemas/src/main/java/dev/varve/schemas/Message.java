package dev.varve.schemas;

import java.io.Serializable;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Text for a user. It may name parameters, which each interface {@link #spell spells} in its own way.
 *
 * @param template has {@code {top}} for a parameter and {@code {top=5}} for a parameter with a value; a literal opening
 *     brace is doubled
 */
@Internal
public record Message(String template) implements Serializable {
    private static final Pattern TOKEN = Pattern.compile("\\{\\{|\\{([a-z][a-z0-9-]*)(?:=([^{}]*))?}");

    /** Like {@link String#format}. Values are escaped unless they are messages, so user input names no parameter. */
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

    /** Cuts the text before the first clause that names a parameter, for an interface that lacks the parameter. */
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
