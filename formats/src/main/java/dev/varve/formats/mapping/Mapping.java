package dev.varve.formats.mapping;

import dev.varve.schemas.TimeScale;
import java.io.Serializable;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The user's rules for turning records into activities, wherever they come from. {@link MappingParameters} describes each.
 *
 * @param names the field of each role; an empty name says that no field has the role
 * @param missing the texts that stand for no value; null if the user has not said
 * @param labels the kind of vertex at each end; an empty one says that the ids need none
 * @param separators for each end whose cell may list several ids
 * @param numericIds whether ids that are numbers are read by their value; null if the user has not said
 */
public record Mapping(
        Map<Role, String> names,
        Set<String> ignored,
        @Nullable Set<String> missing,
        Map<Role, String> labels,
        Map<Role, String> separators,
        @Nullable Boolean numericIds,
        boolean debezium,
        Times times)
        implements Serializable {
    public static final Mapping DEFAULTS =
            new Mapping(Map.of(), Set.of(), null, Map.of(), Map.of(), null, false, Times.DEFAULTS);

    /**
     * How to read times.
     *
     * @param unit the unit of numeric times
     * @param format a {@link DateTimeFormatter} pattern, or {@link #SPREADSHEET}
     * @param zone the zone of times that name no zone
     */
    public record Times(
            @Nullable TimeScale unit,
            @Nullable String format,
            ZoneId zone,
            @Nullable DateOrder order) implements Serializable {
        public static final Times DEFAULTS = new Times(null, null, ZoneOffset.UTC, null);
        /** The format of a spreadsheet's serial dates. */
        public static final String SPREADSHEET = "spreadsheet";

        public boolean isDeclared() {
            return unit != null || format != null;
        }
    }

    public Mapping withTimes(Times other) {
        return new Mapping(names, ignored, missing, labels, separators, numericIds, debezium, other);
    }

    /** Whether the user has named a role's field, or said that it has none. */
    public boolean maps(Role role) {
        return names.containsKey(role);
    }

    /** The field that the user gave a role; empty if none. */
    public String nameOf(Role role) {
        return names.getOrDefault(role, "");
    }

    /** Whether a name is mapped, or a path beneath it. */
    public boolean reaches(String name) {
        return names.values().stream().anyMatch(path -> path.equals(name) || path.startsWith(name + "."));
    }

    /** Whether it leaves an activity that already has Varve's own form as it is. */
    public boolean keepsActivities() {
        return withTimes(Times.DEFAULTS).equals(DEFAULTS);
    }

    /** The label of the vertices at one end, or empty. */
    String label(Role end) {
        return labels.getOrDefault(end, "");
    }

    boolean isMissing(String text) {
        return missing != null && missing.contains(text);
    }
}
