package dev.varve.schemas;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Reads numbers as users write them. */
@Internal
public final class Decimals {
    private static final int MAX_NUMBER_LENGTH = 64;

    private Decimals() {}

    /** Returns null unless the text is a decimal number of reasonable length and scale. */
    public static @Nullable BigDecimal parse(String text) {
        if (text.isEmpty() || text.length() > MAX_NUMBER_LENGTH) {
            return null;
        }
        long whole = wholeNumber(text);
        if (whole >= 0) {
            return BigDecimal.valueOf(whole);
        }
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean sign = (c == '-' || c == '+') && (i == 0 || (text.charAt(i - 1) | ' ') == 'e');
            if (!(sign || (c >= '0' && c <= '9') || c == '.' || (c | ' ') == 'e')) {
                return null;
            }
        }
        try {
            BigDecimal number = new BigDecimal(text);
            return Math.abs((long) number.scale()) > 400 ? null : number;
        } catch (NumberFormatException notANumber) {
            return null;
        }
    }

    /** The fast path for most cells: parses up to 18 plain digits, and returns -1 for anything else. */
    public static long wholeNumber(String text) {
        long value = text.length() <= 18 ? 0 : -1;
        for (int i = 0; i < text.length() && value >= 0; i++) {
            int digit = text.charAt(i) - '0';
            value = digit >= 0 && digit <= 9 ? 10 * value + digit : -1;
        }
        return value;
    }
}
