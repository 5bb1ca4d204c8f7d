package dev.varve.formats.mapping;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Interprets a table's cells as numbers and booleans, allowing for decimal commas and thousands separators. */
public record CellValues(char delimiter, boolean decimalCommas) {
    public static final CellValues PLAIN = new CellValues(',', false);

    private static final int SHORT_NUMBER = 15;
    private static final Pattern WHOLE = Pattern.compile("0|-?[1-9]\\d{0,17}");
    private static final Pattern DECIMAL = Pattern.compile("-?(0|[1-9]\\d{0,14})(\\.\\d{1,20})?([eE][-+]?\\d{1,2})?");

    /** A comma that must be a decimal mark. Exactly three digits after it could also be a group of thousands. */
    private static final Pattern SURE_COMMA =
            Pattern.compile("-?(\\d+,(\\d\\d?|\\d{4,})|0,\\d+|\\d{4,},\\d+|\\d{1,3}(\\.\\d{3})+,\\d+)([eE][-+]?\\d+)?");

    private static final Pattern WITH_COMMA =
            Pattern.compile("-?(\\d+|[1-9]\\d{0,2}(\\.\\d{3})+)(,\\d+)?([eE][-+]?\\d+)?");
    private static final Pattern SURE_POINT = Pattern.compile("-?(\\d+\\.(\\d\\d?|\\d{4,})|0\\.\\d+|\\d{4,}\\.\\d+)");
    private static final Pattern THOUSANDS = Pattern.compile("-?[1-9]\\d{0,2}((,\\d{3})+\\.\\d+|(,\\d{3}){2,})");

    /** With spaces or apostrophes between the thousands, a comma can only be the decimal mark. */
    private static final Pattern SPACED = Pattern.compile("-?[1-9]\\d{0,2}([ \u00a0\u202f'\u2019]\\d{3})+([.,]\\d+)?");

    /** @param numbers cells of the first rows that should be numbers */
    public static CellValues of(char delimiter, boolean declared, List<String> numbers) {
        boolean detected = delimiter != ','
                && numbers.stream().anyMatch(SURE_COMMA.asMatchPredicate())
                && numbers.stream().noneMatch(SURE_POINT.asMatchPredicate());
        return new CellValues(delimiter, declared || detected);
    }

    /** Normalizes a weight or a time to have a decimal point and no thousands separators. */
    public String plain(String cell) {
        if (isDigits(cell)) {
            return cell;
        } else if (mayBeSpaced(cell) && SPACED.matcher(cell).matches()) {
            return cell.replace(',', '.').replaceAll("[^-.\\d]", "");
        } else if (decimalCommas
                ? WITH_COMMA.matcher(cell).matches()
                : cell.indexOf(',') >= 0 && SURE_COMMA.matcher(cell).matches()) {
            return cell.replace(".", "").replace(',', '.');
        }
        return cell.indexOf(',') >= 0 && THOUSANDS.matcher(cell).matches() ? cell.replace(",", "") : cell;
    }

    private static boolean isDigits(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            if (cell.charAt(i) < '0' || cell.charAt(i) > '9') {
                return false;
            }
        }
        return true;
    }

    /** A cheap test that lets nearly every cell skip the {@code SPACED} pattern. */
    private static boolean mayBeSpaced(String cell) {
        for (int i = 1; i <= 4 && i + 3 < cell.length(); i++) {
            if (cell.charAt(i) <= '\'' || cell.charAt(i) > '~') {
                return true;
            }
        }
        return false;
    }

    /** A long if the text is one, or else the text. */
    public static Object number(String text) {
        try {
            return Long.valueOf(text);
        } catch (NumberFormatException other) {
            return text;
        }
    }

    /**
     * The fast way for most numbers: up to 15 digits without a sign or leading zeros, perhaps with a point between them. Such digits
     * and their power of ten are exact doubles, so the quotient is correctly rounded. Returns null for any other text.
     */
    private static @Nullable Object shortNumber(String text) {
        if (text.length() > SHORT_NUMBER || (text.length() > 1 && text.charAt(0) == '0' && text.charAt(1) != '.')) {
            return null;
        }
        long digits = 0;
        long divisor = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= '0' && c <= '9') {
                digits = 10 * digits + c - '0';
                divisor *= 10;
            } else if (c == '.' && divisor == 0 && i > 0 && i + 1 < text.length()) {
                divisor = 1;
            } else {
                return null;
            }
        }
        return divisor == 0 ? (Object) digits : (Object) ((double) digits / (double) divisor);
    }

    /** Leading zeros and very long integers are kept: 007 and a 30-digit account number stay text. */
    public Object typed(String cell) {
        boolean hasSeparators = cell.indexOf(',') >= 0
                && (decimalCommas
                        || delimiter == ';'
                        || (cell.indexOf('.') > 0 && THOUSANDS.matcher(cell).matches()));
        String number = hasSeparators ? plain(cell) : cell;
        boolean mayBeNumber = !number.isEmpty() && number.charAt(0) >= '-' && number.charAt(0) <= '9';
        Object usual = mayBeNumber ? shortNumber(number) : null;
        if (usual != null) {
            return usual;
        } else if (mayBeNumber
                && number.indexOf('.') < 0
                && WHOLE.matcher(number).matches()) {
            return Long.valueOf(number);
        } else if (mayBeNumber && DECIMAL.matcher(number).matches()) {
            return Double.valueOf(number);
        }
        return cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false") ? Boolean.valueOf(cell) : cell;
    }
}
