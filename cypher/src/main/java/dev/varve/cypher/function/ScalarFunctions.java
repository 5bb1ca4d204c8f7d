package dev.varve.cypher.function;

import static dev.varve.cypher.function.Builtin.unary;
import static dev.varve.cypher.function.Type.ANY;
import static dev.varve.cypher.function.Type.BOOLEAN;
import static dev.varve.cypher.function.Type.LIST;
import static dev.varve.cypher.function.Type.NUMBER;
import static dev.varve.cypher.function.Type.TEXT;

import dev.varve.cypher.function.Builtin.Inputs;
import dev.varve.cypher.graph.Limits;
import dev.varve.cypher.runtime.Holding;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.expression.Functions;
import dev.varve.schemas.expression.TermCompiler;
import dev.varve.schemas.expression.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.ZoneOffset;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions of numbers, text and lists. */
final class ScalarFunctions {
    private static final int MAX_DIGITS = 340;

    private ScalarFunctions() {}

    static List<Builtin> all() {
        return Stream.concat(ofSingleValues().stream(), ofTextAndLists().stream())
                .toList();
    }

    private static List<Builtin> ofSingleValues() {
        List<Builtin> all = new ArrayList<>();
        Stream.of("abs", "ceil", "exp", "floor", "log", "log10", "sign", "sqrt")
                .forEach(name -> all.add(ofViews(name, NUMBER, NUMBER)));
        Stream.of("toLower", "toUpper", "trim").forEach(name -> all.add(ofViews(name, TEXT, TEXT)));
        Map<String, DoubleUnaryOperator> curves = Map.of(
                "sin",
                Math::sin,
                "cos",
                Math::cos,
                "tan",
                Math::tan,
                "cot",
                angle -> 1 / Math.tan(angle),
                "asin",
                Math::asin,
                "acos",
                Math::acos,
                "atan",
                Math::atan,
                "degrees",
                Math::toDegrees,
                "radians",
                Math::toRadians,
                "haversin",
                angle -> (1 - Math.cos(angle)) / 2);
        curves.forEach((name, curve) -> all.add(unary(name, NUMBER, in -> curve.applyAsDouble(in.number(0)), NUMBER)));
        all.addAll(List.of(
                ofViews("toFloat", NUMBER),
                ofViews("toInteger", NUMBER),
                ofViews("toString", TEXT),
                ofViews("size", NUMBER, LIST, TEXT),
                unary("toBoolean", BOOLEAN, ScalarFunctions::toBoolean),
                Builtin.of("round", 1, 2, NUMBER, ScalarFunctions::round, NUMBER),
                Builtin.of("atan2", 2, 2, NUMBER, in -> Math.atan2(in.number(0), in.number(1)), NUMBER),
                Builtin.of("pi", 0, 0, NUMBER, in -> Math.PI),
                Builtin.of("e", 0, 0, NUMBER, in -> Math.E),
                Builtin.of(
                        "rand", 0, 0, NUMBER, in -> ThreadLocalRandom.current().nextDouble()),
                unary("isNaN", BOOLEAN, in -> Double.isNaN(in.number(0)), NUMBER),
                unary("exists", BOOLEAN, in -> in.values()[0] != null).takingNull(),
                Builtin.of(
                                "nullIf",
                                2,
                                2,
                                ANY,
                                in -> Boolean.TRUE.equals(Values.equal(in.values()[0], in.values()[1]))
                                        ? null
                                        : in.values()[0])
                        .takingNull()));
        return all;
    }

    private static List<Builtin> ofTextAndLists() {
        return List.of(
                unary("lTrim", TEXT, in -> in.text(0).stripLeading(), TEXT),
                unary("rTrim", TEXT, in -> in.text(0).stripTrailing(), TEXT),
                Builtin.of("left", 2, 2, TEXT, in -> part(in.text(0), 0, length(in, 1)), TEXT),
                Builtin.of(
                        "right",
                        2,
                        2,
                        TEXT,
                        in -> part(
                                in.text(0),
                                Math.max(0, in.text(0).codePoints().count() - length(in, 1)),
                                length(in, 1)),
                        TEXT),
                Builtin.of(
                        "substring",
                        2,
                        3,
                        TEXT,
                        in -> part(in.text(0), length(in, 1), in.count() == 2 ? Long.MAX_VALUE : length(in, 2)),
                        TEXT),
                Builtin.of("replace", 3, 3, TEXT, ScalarFunctions::replace, TEXT),
                Builtin.of("split", 2, 2, LIST, ScalarFunctions::split, TEXT),
                unary("head", ANY, in -> TermCompiler.element(in.list(0), 0L), LIST),
                unary("last", ANY, in -> TermCompiler.element(in.list(0), -1L), LIST),
                unary(
                        "tail",
                        LIST,
                        in -> in.list(0).isEmpty()
                                ? List.of()
                                : in.list(0).subList(1, in.list(0).size()),
                        LIST),
                unary("reverse", ANY, ScalarFunctions::reverse, LIST, TEXT),
                unary(
                        "isEmpty",
                        BOOLEAN,
                        in -> in.get(0) instanceof Map<?, ?> map
                                ? map.isEmpty()
                                : in.get(0) instanceof String text
                                        ? text.isEmpty()
                                        : in.list(0).isEmpty(),
                        LIST,
                        TEXT,
                        Type.MAP),
                Builtin.of("range", 2, 3, LIST, ScalarFunctions::range));
    }

    private static Builtin ofViews(String name, Type result, Type... accepts) {
        Functions.Function function = Functions.named(name, ZoneOffset.UTC);
        return unary(name, result, in -> function.apply(in.get(0)), accepts);
    }

    private static @Nullable Object toBoolean(Inputs in) {
        if (in.get(0) instanceof String text) {
            return text.strip().matches("(?i)true|false") ? Boolean.valueOf(text.strip()) : null;
        }
        return in.get(0) instanceof Long whole ? whole != 0 : in.as(0, Boolean.class, "text or a whole number");
    }

    private static @Nullable Object round(Inputs in) {
        if (in.count() == 1 || !Double.isFinite(in.number(0))) {
            return Functions.named("round", ZoneOffset.UTC).apply(in.get(0));
        }
        int digits = (int) Math.max(-MAX_DIGITS, Math.min(MAX_DIGITS, in.whole(1)));
        return BigDecimal.valueOf(in.number(0))
                .setScale(digits, RoundingMode.HALF_UP)
                .doubleValue();
    }

    private static long length(Inputs in, int index) {
        if (in.whole(index) < 0) {
            throw new BadInputException("a length or a start is " + in.whole(index) + "; give 0 or more.");
        }
        return in.whole(index);
    }

    /** Counted in code points. */
    private static String part(String text, long start, long length) {
        int[] points = text.codePoints().skip(start).limit(length).toArray();
        return new String(points, 0, points.length);
    }

    private static Object replace(Inputs in) {
        String text = in.text(0);
        String old = in.text(1);
        long found = old.isEmpty()
                ? text.length() + 1L
                : (text.length() - text.replace(old, "").length()) / old.length();
        in.frame().limits.requireRoomFor(2 * (text.length() + found * in.text(2).length()));
        return text.replace(old, in.text(2));
    }

    private static Object split(Inputs in) {
        in.frame()
                .limits
                .requireRoomFor(in.text(1).length() > 1 ? 0 : 16L * in.text(0).length());
        return in.text(1).isEmpty()
                ? in.text(0).codePoints().mapToObj(Character::toString).toList()
                : List.of(in.text(0).split(Pattern.quote(in.text(1)), -1));
    }

    private static Object reverse(Inputs in) {
        if (in.get(0) instanceof String text) {
            return new StringBuilder(text).reverse().toString();
        }
        List<@Nullable Object> reversed = new ArrayList<>(Holding.checked(in.list(0), in.frame().limits));
        Collections.reverse(reversed);
        return reversed;
    }

    /** The numbers are made as they are read. */
    private static Object range(Inputs in) {
        long first = in.whole(0);
        long step = in.count() == 2 ? 1 : in.whole(2);
        long distance = Math.subtractExact(in.whole(1), first);
        if (step == 0 || distance / step >= Integer.MAX_VALUE) {
            throw new BadInputException(
                    "the range would have no end, or over two billion numbers; give a larger step.");
        }
        int size = Long.signum(distance) * Long.signum(step) < 0 ? 0 : (int) (distance / step) + 1;
        Limits limits = in.frame().limits;
        return new AbstractList<Long>() {
            @Override
            public Long get(int index) {
                if ((index & 0xffff) == 0xffff) {
                    limits.checkInterrupt();
                }
                return first + Objects.checkIndex(index, size) * step;
            }

            @Override
            public int size() {
                return size;
            }
        };
    }
}
