package dev.varve.schemas.expression;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import dev.varve.schemas.TimeScale;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Cypher's functions of one argument. Each gives null for null. */
public final class Functions {
    static final String COALESCE = "coalesce";

    public static final List<String> NAMES = List.of(
            ("abs ceil coalesce datetime duration exp floor log log10 round sign size sqrt toFloat toInteger toLower"
                            + " toString toUpper trim")
                    .split(" ", -1));

    /** It throws {@link BadInputException} for an argument of the wrong type. */
    public interface Function {
        @Nullable
        Object apply(Object argument);
    }

    private Functions() {}

    /**
     * @param name in any case
     * @param zone the zone of datetimes
     */
    public static Function named(String name, ZoneId zone) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "abs" ->
                value -> value instanceof Long whole ? (Object) Math.absExact(whole) : (Object) Math.abs(number(value));
            case "sign" -> value -> (long) Math.signum(number(value));
            case "ceil" -> ofNumber(Math::ceil);
            case "floor" -> ofNumber(Math::floor);
            case "round" -> ofNumber(number -> Math.abs(number) < 0x1p52 ? (double) Math.round(number) : number);
            case "sqrt" -> ofNumber(Math::sqrt);
            case "exp" -> ofNumber(Math::exp);
            case "log" -> ofNumber(Math::log);
            case "log10" -> ofNumber(Math::log10);
            case "tofloat" -> Functions::toFloat;
            case "tointeger" -> Functions::toInteger;
            case "tostring" -> Functions::toText;
            case "tolower" -> value -> text(value).toLowerCase(Locale.ROOT);
            case "toupper" -> value -> text(value).toUpperCase(Locale.ROOT);
            case "trim" -> value -> text(value).strip();
            case "size" ->
                value -> value instanceof List<?> list
                        ? (long) list.size()
                        : text(value).codePoints().count();
            case "datetime" ->
                value -> value instanceof ZonedDateTime
                        ? value
                        : Datetimes.of(TimeScale.parseIso(text(value), zone), zone);
            case "duration" -> value -> CalendarDuration.parse(text(value));
            default ->
                throw new BadInputException(
                        "there is no function " + quote(name) + "; use one of " + String.join(", ", NAMES) + ".");
        };
    }

    private static Function ofNumber(DoubleUnaryOperator function) {
        return value -> function.applyAsDouble(number(value));
    }

    private static @Nullable Double toFloat(Object value) {
        if (!(value instanceof String text)) {
            return number(value);
        }
        BigDecimal number = Decimals.parse(text.strip());
        return number == null ? null : number.doubleValue();
    }

    private static @Nullable Long toInteger(Object value) {
        if (value instanceof Boolean truth) {
            return truth ? 1L : 0L;
        }
        String text = value instanceof Number ? value.toString() : text(value).strip();
        BigDecimal number = Decimals.parse(text);
        return number == null ? null : number.toBigInteger().longValueExact();
    }

    private static String toText(Object value) {
        if (Stream.of(String.class, Number.class, Boolean.class, ZonedDateTime.class, CalendarDuration.class)
                .noneMatch(type -> type.isInstance(value))) {
            throw new BadInputException(
                    "the function cannot convert " + Values.describe(value) + "; give it a single value.");
        }
        return value.toString();
    }

    public static double number(Object value) {
        if (value instanceof Number number) {
            return number.doubleValue();
        }
        throw new BadInputException(
                "the function needs a number, and got " + Values.describe(value) + "; toFloat() converts text.");
    }

    public static String text(Object value) {
        if (value instanceof String text) {
            return text;
        }
        throw new BadInputException(
                "the function needs text, and got " + Values.describe(value) + "; toString() converts a number.");
    }
}
