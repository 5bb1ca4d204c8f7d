package dev.varve.formats.mapping;

import java.time.Month;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Rewrites common date formats as ISO 8601. Month names must be English. */
public final class DateNormalizer {

    private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? +)?";
    private static final String NAME = "(?<m>[a-z]{3,9})\\.?";
    private static final String DAY = "(?<d>\\d\\d?)(?:st|nd|rd|th|\\.)?";
    private static final String CLOCK =
            "(?<h>\\d\\d?):(?<rest>\\d\\d(?::\\d\\d(?:[.,]\\d{1,9})?)?)(?:[ \u202f]?(?<half>[ap])\\.?m\\.?)?(?<zone> ?(?:z|utc|gmt|[-+]\\d\\d(?::?\\d\\d)?))?";
    private static final String TAIL = "(?:(?:,? +(?:at )?|[t:])" + CLOCK + ")?";

    private static final Pattern NUMERIC =
            spelling("(?<d>\\d\\d?)[-/.] ?(?<m>\\d\\d?)[-/.] ?(?<y>\\d{4}|\\d\\d)" + TAIL);
    private static final List<Pattern> PLAIN = List.of(
            spelling("(?<y>\\d{4})[-/.年](?<m>\\d\\d?)[-/.月](?<d>\\d\\d?)日?" + TAIL),
            spelling(DAY + "[- /]" + NAME + ",?[- /](?<y>\\d{4}|(?<=-)\\d\\d)" + TAIL),
            spelling(NAME + " +" + DAY + ",? (?<y>\\d{4})" + TAIL),
            spelling(NAME + " +" + DAY + " " + CLOCK + " (?<y>\\d{4})"));
    private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)(\\d\\d)(Z?)");

    private static final Pattern YEAR_MONTH = Pattern.compile("\\d{4}[-/]\\d\\d");
    /** As in POSIX, a two-digit year lies between 1969 and 2068. */
    private static final int FIRST_SHORT_YEAR = 69;

    private DateNormalizer() {}

    static boolean isDate(String text) {
        return text.length() < 64
                && (NUMERIC.matcher(text).matches() || toIso(text, null).isPresent());
    }

    public static boolean needsOrder(String text) {
        return NUMERIC.matcher(text).matches();
    }

    /** The order of day and month, if the date alone proves it. 25/03/24 does not, since its year might be first. */
    public static Optional<DateOrder> orderOf(String text) {
        Matcher date = NUMERIC.matcher(text);
        if (!date.matches() || (number(date, "d") > 12) == (number(date, "m") > 12)) {
            return Optional.empty();
        }
        return number(date, "m") > 12
                ? Optional.of(DateOrder.MDY)
                : Optional.of(DateOrder.DMY).filter(order -> date.group("y").length() == 4);
    }

    /** Returns empty if the format is unknown, or if the date needs an order and none is given. */
    static Optional<String> toIso(String text, @Nullable DateOrder order) {
        Matcher numeric = NUMERIC.matcher(text);
        if (numeric.matches()) {
            return Optional.ofNullable(order).flatMap(known -> iso(numeric, known == DateOrder.MDY));
        } else if (YEAR_MONTH.matcher(text).matches()) {
            return Optional.of(text.replace('/', '-') + "-01");
        } else if (COMPACT.matcher(text).matches()) {
            return Optional.of(COMPACT.matcher(text).replaceFirst("$1-$2-$3T$4:$5:$6$7"));
        }
        return PLAIN.stream()
                .map(spelling -> spelling.matcher(text))
                .filter(Matcher::matches)
                .findFirst()
                .flatMap(date -> iso(date, false));
    }

    /** @param swapped whether the group "d" holds the month, and "m" the day */
    private static Optional<String> iso(Matcher date, boolean swapped) {
        int month = month(date.group(swapped ? "d" : "m").toUpperCase(Locale.ROOT));
        int year = number(date, "y")
                + (date.group("y").length() == 4 ? 0 : number(date, "y") < FIRST_SHORT_YEAR ? 2000 : 1900);
        String day = padded(year, 4) + "-" + padded(month, 2) + "-" + padded(number(date, swapped ? "m" : "d"), 2);
        String half = date.group("half");
        if (month == 0 || (half != null && number(date, "h") > 12)) {
            return Optional.empty();
        } else if (date.group("h") == null) {
            return Optional.of(day);
        }
        int hour = half == null ? number(date, "h") : number(date, "h") % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
        String zone = Objects.toString(date.group("zone"), "").toUpperCase(Locale.ROOT);
        String minutes = date.group("rest").replace(',', '.');
        return Optional.of(day + "T" + padded(hour, 2) + ":" + minutes + zone);
    }

    /** Reads a month's number, or the start of its name in upper case. Returns 0 for an unknown name. */
    private static int month(String text) {
        for (Month month : Month.values()) {
            if (month.name().startsWith(text)) {
                return month.getValue();
            }
        }
        return text.length() <= 2 ? Integer.parseInt(text) : 0;
    }

    private static String padded(int number, int width) {
        String digits = Integer.toString(number);
        return "0".repeat(width - digits.length()) + digits;
    }

    private static int number(Matcher date, String group) {
        return Integer.parseInt(date.group(group));
    }

    private static Pattern spelling(String regex) {
        return Pattern.compile(WEEKDAY + regex, Pattern.CASE_INSENSITIVE);
    }
}
