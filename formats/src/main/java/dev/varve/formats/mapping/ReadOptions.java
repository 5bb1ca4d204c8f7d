package dev.varve.formats.mapping;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The user's options for reading files. Whatever is null or empty is detected from the file.
 *
 * @param columns roles or property names by position; {@code -} skips a column
 * @param map the header of each role, by the role's name; an empty header says that no column has the role
 * @param delimiter a space stands for any run of spaces and tabs
 * @param ignored the columns or keys to leave out
 * @param vertexId the header of the ids in a file of vertices; empty if each line is one id
 * @param vertexLabel the header of the labels in a file of vertices
 */
public record ReadOptions(
        List<String> columns,
        Map<String, String> map,
        @Nullable Boolean header,
        @Nullable Character delimiter,
        @Nullable Charset encoding,
        Times times,
        Set<String> ignored,
        boolean decimalCommas,
        @Nullable String vertexId,
        @Nullable String vertexLabel) {
    public static final ReadOptions DEFAULTS =
            new ReadOptions(List.of(), Map.of(), null, null, null, Times.DEFAULTS, Set.of(), false, null, null);

    /**
     * How to read times.
     *
     * @param unit the unit of numeric times
     * @param format a {@link DateTimeFormatter} pattern
     * @param zone the zone of times that name no zone
     */
    public record Times(
            @Nullable TimeScale unit,
            @Nullable String format,
            ZoneId zone,
            @Nullable DateOrder order) {
        public static final Times DEFAULTS = new Times(null, null, ZoneOffset.UTC, null);
    }

    public ReadOptions {
        for (String role : map.keySet()) {
            if (Role.named(role).isEmpty()) {
                throw BadInputException.of(
                        "{map} names the role %s; use one of %s.",
                        BadInputException.quote(role), List.of(Role.values()));
            }
        }
        if (!columns.isEmpty() && !map.isEmpty()) {
            throw BadInputException.of("{columns} and {map} both give columns their roles; use one of them.");
        }
    }
}
