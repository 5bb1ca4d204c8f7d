package dev.varve.formats.mapping;

import java.util.regex.Pattern;

/** The values with which programs and databases say that there is no time. */
public final class SpecialTimes {
    /** The default of Go and .NET, as a date or as a number, and MySQL's. */
    private static final Pattern ZERO = Pattern.compile(
            "(0001-01-01|0000-00-00)([T ]00:00(:00(\\.0+)?)?)?( ?(Z|[-+][\\d:]+))?( UTC)?|-62135596800(000){0,3}");

    /** Words for nothing or for infinity; a date in the year 9999, or its last days as a number; the largest long. */
    private static final Pattern OPEN = Pattern.compile(
            "(?i)n/?a|<na>|#n/a|null|none|nil|nan|nat|\\\\N|\\+?inf(inity)?|∞|9999[-/.]\\d\\d?[-/.].*|.*\\w[-/. ]9999([ T].*)?|99991231(\\d{6})?"
                    + "|253402\\d{6}(\\d{3}){0,3}(\\.\\d+)?|9223372036854775807");

    private SpecialTimes() {}

    static boolean isZero(String text) {
        return (text.startsWith("000") || text.startsWith("-62"))
                && ZERO.matcher(text).matches();
    }

    /** Whether an {@code until} says that the interval has no end. */
    public static boolean isOpenEnd(String text) {
        if (text.isEmpty() || text.length() > 64) {
            return false;
        }
        boolean mayBe = !Character.isDigit(text.charAt(0))
                || text.contains("9999")
                || text.startsWith("253402")
                || text.startsWith("92233");

        return isZero(text) || (mayBe && OPEN.matcher(text).matches() && !text.matches("-?\\d+\\.9999"));
    }
}
