package dev.varve.formats.mapping;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that Hive, Spark and DuckDB keep in the names of folders, as in {@code date=2024-01-01/}. A file's own
 * column wins over one of the same name or role.
 */
public final class PartitionColumns {
    public static final PartitionColumns NONE = new PartitionColumns(Map.of(), false);

    private static final Pattern FOLDER = Pattern.compile("(?:^|(?<=/)|(?<=: ))([\\w.%-]+)=([^/]*)/");
    private static final Pattern PACKED_DATE = Pattern.compile("((?:19|20)\\d\\d)(0[1-9]|1[0-2])(\\d\\d)");
    private static final Pattern PARTS = Pattern.compile("(\\d{4})(?: (\\d\\d?)(?: (\\d\\d?))?)?");
    private static final String NULL = "__HIVE_DEFAULT_PARTITION__";

    private final Map<String, String> values;
    private final boolean giveProperties;

    private PartitionColumns(Map<String, String> values, boolean giveProperties) {
        this.values = values;
        this.giveProperties = giveProperties;
    }

    /** @param giveProperties false for a file that the user named, whose folders may have nothing to do with its rows */
    public static PartitionColumns of(String path, boolean giveProperties) {
        Map<String, String> values = new LinkedHashMap<>();
        FOLDER.matcher(path)
                .results()
                .forEach(folder -> values.put(
                        unescaped(folder.group(1)), folder.group(2).equals(NULL) ? "" : unescaped(folder.group(2))));
        return new PartitionColumns(values, giveProperties);
    }

    public boolean has(String name) {
        return valueOf(name) != null || (name.equals("date") && dateFromParts() != null);
    }

    /** The values that give a role to the records of a file, by role. */
    Map<Role, String> roles(Map<Role, String> mapped) {
        Map<Role, String> roles = new EnumMap<>(Role.class);
        if (!mapped.containsKey(Role.TIME)) {
            Optional.ofNullable(time()).ifPresent(time -> roles.put(Role.TIME, withHour(time)));
        }
        mapped.forEach((role, name) -> Optional.ofNullable(
                        valueOf(name) == null && name.equals("date") ? dateFromParts() : valueOf(name))
                .ifPresent(value -> roles.put(role, value)));
        return roles;
    }

    Map<String, String> values() {
        return values;
    }

    Map<String, String> properties() {
        return giveProperties ? values : Map.of();
    }

    private @Nullable String time() {
        for (Map.Entry<String, String> column : values.entrySet()) {
            String value = PACKED_DATE.matcher(column.getValue()).matches()
                    ? PACKED_DATE.matcher(column.getValue()).replaceFirst("$1-$2-$3")
                    : column.getValue();
            boolean usual = Role.TIME.usualHeaders().contains(Role.plain(column.getKey()));
            boolean named = usual
                    || TimeParser.isNameOfTime(column.getKey())
                    || column.getKey().matches("(?i)(.*_)?(dt|ds|day|month)");
            if (named
                    && (value.isEmpty()
                            || TimeParser.looksLikeTime(value)
                            || value.matches(usual && giveProperties ? "\\d+(-\\d\\d)?" : "\\d{4}-\\d\\d"))) {
                return value;
            }
        }
        return giveProperties || valueOf("month") != null ? dateFromParts() : null;
    }

    private String withHour(String date) {
        String hour = Objects.requireNonNullElse(valueOf("hour"), "");
        return hour.matches("\\d\\d?") && date.matches("\\d{4}-\\d\\d?-\\d\\d?") ? date + " " + hour + ":00" : date;
    }

    private @Nullable String dateFromParts() {
        Matcher date = PARTS.matcher(Stream.of("year", "month", "day")
                .map(this::valueOf)
                .takeWhile(Objects::nonNull)
                .collect(Collectors.joining(" ")));
        return !date.matches()
                ? null
                : date.group(1) + "-" + Objects.requireNonNullElse(date.group(2), "1") + "-"
                        + Objects.requireNonNullElse(date.group(3), "1");
    }

    private @Nullable String valueOf(String name) {
        return values.keySet().stream()
                .filter(key -> Role.plain(key).equals(Role.plain(name)))
                .findFirst()
                .map(values::get)
                .orElse(null);
    }

    private static String unescaped(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException notEscaped) {
            return text;
        }
    }
}
