package dev.varve.schemas;

import java.io.Serializable;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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
        Object[] arguments = Stream.of(values).map(Message::argument).toArray();
        return new Message(String.format(Locale.ROOT, format, arguments));
    }

    /** Replaces each character that the pattern matches with its Java escape. */
    public static String escape(String text, Pattern characters) {
        Matcher matcher = characters.matcher(text);
        return matcher.replaceAll(found -> found.group()
                .chars()
                .mapToObj(unit -> "\\\\u" + HexFormat.of().toHexDigits((char) unit))
                .collect(Collectors.joining()));
    }

    private static Object argument(@Nullable Object value) {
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

    /** For an interface that lacks the parameters: cuts the text before the first piece of advice that names one. */
    public Message withoutParameters() {
        for (Matcher token = TOKEN.matcher(template); token.find(); ) {
            if (token.group(1) != null) {
                String before = template.substring(0, token.start());
                String alternative = before.replaceFirst(", (or|give) [^,;]*$", "");
                return new Message(
                        (alternative.equals(before) ? before.replaceFirst("; [^;]*$", "") : alternative) + ".");
            }
        }
        return this;
    }

    @Override
    public String toString() {
        return spell(Spelling.JAVA);
    }
}
