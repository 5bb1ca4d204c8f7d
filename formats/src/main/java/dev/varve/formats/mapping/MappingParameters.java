package dev.varve.formats.mapping;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The parameters of a {@link Mapping}. Importing, producing, ingesting and HTTP all take them. */
public final class MappingParameters {
    private static final Parameter<String> MAP = text(
                    "map",
                    "ROLE=NAME",
                    "The column or field of src, dst, time, weight, label, op, seq or until; a path such as payer.id reaches a nested one.")
            .repeatable();
    private static final Parameter<String> IGNORE =
            text("ignore", "NAME", "Leave out this column or field.").repeatable();
    private static final Parameter<String> MISSING = text(
                    "missing", "TEXT", "Read this text, such as NA, as no value. A row with such an id is left out.")
            .repeatable();
    private static final Parameter<String> SRC_LABEL =
            text("src-label", "L", "The sources are of the kind L: their ids become L:id, and they get that label.");
    private static final Parameter<String> DST_LABEL = text("dst-label", "L", "The same for the targets.");
    private static final Parameter<String> SPLIT = text(
                    "split", "END=SEPARATOR", "Make an edge for each id in a cell, as in 'dst=;'.")
            .repeatable();
    private static final Parameter<String> IDS = Parameter.of(
            "ids",
            "HOW",
            ValueType.choice("text", "numbers"),
            "text, the default, keeps ids as written; numbers reads 2.0 and 02 as 2.");
    private static final Parameter<String> ENVELOPE =
            Parameter.of("envelope", "KIND", ValueType.choice("debezium"), "debezium: the records are change events.");
    private static final Parameter<String> TIME_UNIT =
            text("time-unit", "UNIT", "s, ms, us, ns or ticks (counters). By default guessed from the magnitude.");
    private static final Parameter<String> TIME_FORMAT =
            text("time-format", "PATTERN", "For times, such as 'dd/MM/yyyy HH:mm'; or spreadsheet, for serial dates.");
    private static final Parameter<ZoneId> TIMEZONE = Parameter.of(
            "timezone",
            "ZONE",
            ValueType.ZONE,
            "The zone of times that name none, such as Europe/Paris. By default UTC.");
    private static final Parameter<String> DATE_ORDER = Parameter.of(
            "date-order", "ORDER", ValueType.choice("dmy", "mdy"), "dmy or mdy, where no date in a file shows it.");

    public static final List<Parameter<?>> ALL = List.of(
            MAP,
            IGNORE,
            MISSING,
            SRC_LABEL,
            DST_LABEL,
            SPLIT,
            IDS,
            ENVELOPE,
            TIME_UNIT,
            TIME_FORMAT,
            TIMEZONE,
            DATE_ORDER);

    private MappingParameters() {}

    /** @throws BadInputException if a value is malformed */
    public static Mapping read(Arguments arguments) {
        Map<Role, String> labels = new EnumMap<>(Role.class);
        arguments.find(SRC_LABEL).ifPresent(label -> labels.put(Role.SRC, label));
        arguments.find(DST_LABEL).ifPresent(label -> labels.put(Role.DST, label));
        Map<Role, String> separators = byRole(arguments, SPLIT, List.of(Role.SRC, Role.DST));
        if (separators.containsValue("")) {
            throw BadInputException.of(
                    "{split} has no separator; give one, as in {split=dst=,}, and put ; or | in quotes.");
        }
        Mapping.Times times = new Mapping.Times(
                arguments.find(TIME_UNIT).map(TimeScale::ofUnit).orElse(null),
                arguments.find(TIME_FORMAT).orElse(null),
                arguments.find(TIMEZONE).orElse(ZoneOffset.UTC),
                arguments
                        .find(DATE_ORDER)
                        .map(order -> DateOrder.valueOf(order.toUpperCase(Locale.ROOT)))
                        .orElse(null));
        Set<String> missing =
                arguments.all(MISSING).stream().filter(text -> !text.isEmpty()).collect(Collectors.toUnmodifiableSet());
        Map<Role, String> names = byRole(arguments, MAP, List.of(Role.values()));
        if (arguments.has(ENVELOPE)) {
            // A column is looked for in the row before the change and in the row after it.
            names.replaceAll((role, name) -> name.replaceFirst("^(payload\\.)?((after|before)\\.)?", ""));
        }
        return new Mapping(
                names,
                Set.copyOf(arguments.all(IGNORE)),
                arguments.has(MISSING) ? missing : null,
                labels,
                separators,
                arguments.find(IDS).map("numbers"::equals).orElse(null),
                arguments.has(ENVELOPE),
                times);
    }

    /** A value for a message's advice, in quotes if a shell would need them. */
    public static Message word(String text) {
        String shown = quote(text).replace('{', '?').replace('}', '?');
        return Message.plain(text.matches("[\\p{L}\\p{N}_.@/:+-]{1,80}") ? text : shown);
    }

    private static Map<Role, String> byRole(Arguments arguments, Parameter<String> parameter, List<Role> allowed) {
        Map<Role, String> values = new EnumMap<>(Role.class);
        for (String given : arguments.all(parameter)) {
            String[] parts = given.split("=", 2);
            if (parts.length < 2) {
                throw BadInputException.of(
                        "{%s} is %s; give %s.", parameter.name(), quote(given), parameter.placeholder());
            }
            Role role = Role.named(parts[0])
                    .filter(allowed::contains)
                    .orElseThrow(() -> BadInputException.of(
                            "{%s} names the role %s; use one of %s.", parameter.name(), quote(parts[0]), allowed));
            values.put(role, parts[1]);
        }
        return values;
    }

    private static Parameter<String> text(String name, String placeholder, String description) {
        return Parameter.of(name, placeholder, ValueType.TEXT, description);
    }
}
