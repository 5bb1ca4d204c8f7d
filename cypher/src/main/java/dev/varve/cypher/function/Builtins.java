package dev.varve.cypher.function;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.cypher.syntax.Form;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.NearestName;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All functions by name. Those that views have too are computed by the same code. */
public final class Builtins {
    private static final List<String> OTHER_TIMES = List.of("date", "time", "localtime", "localdatetime");
    private static final Map<String, Builtin> ALL = Stream.of(
                    ScalarFunctions.all(), GraphFunctions.all(), TimeFunctions.all())
            .flatMap(List::stream)
            .collect(Collectors.toUnmodifiableMap(each -> each.name().toLowerCase(Locale.ROOT), each -> each));

    private Builtins() {}

    /** @throws BadInputException if there is no such function */
    public static Builtin named(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        Builtin found = ALL.get(lower);
        if (found != null) {
            return found;
        } else if (OTHER_TIMES.contains(lower.replaceFirst("\\..*", ""))) {
            throw new BadInputException(
                    name
                            + "() is not supported, since the only times are datetimes; use datetime(), or datetime.truncate('day', t).");
        }
        List<String> known = Stream.concat(ALL.values().stream().map(Builtin::name), Form.Aggregate.FUNCTIONS.stream())
                .sorted()
                .toList();
        throw new BadInputException("there is no function " + quote(name) + "; the nearest is "
                + NearestName.to(name, known).orElseThrow() + "().");
    }

    /** What {@code datetime} or {@code duration} makes of one argument. That needs no row, so a constant can limit a search. */
    public static @Nullable Object timeOf(Builtin function, Object argument, ZoneId zone) {
        return function.result() == Type.DATETIME
                ? TimeFunctions.datetime(argument, zone)
                : TimeFunctions.duration(argument);
    }
}
