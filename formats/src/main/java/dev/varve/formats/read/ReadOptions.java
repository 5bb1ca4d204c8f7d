package dev.varve.formats.read;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of how to read files. Whatever is null or empty is told from the file.
 *
 * @param columns roles or property names by position; {@code -} skips a column
 * @param map the header of each role, by the role's name; an empty header says that no column has the role
 * @param delimiter a space stands for any run of spaces and tabs
 */
public record ReadOptions(
        List<String> columns,
        Map<String, String> map,
        @Nullable Boolean header,
        @Nullable Character delimiter,
        @Nullable Charset encoding,
        Times times) {
    public static final ReadOptions DEFAULTS = new ReadOptions(List.of(), Map.of(), null, null, null, Times.DEFAULTS);

    /**
     * How to read times.
     *
     * @param unit of numbers
     * @param format a {@link DateTimeFormatter} pattern
     * @param zone for times that name none
     */
    public record Times(@Nullable TimeScale unit, @Nullable String format, ZoneId zone) {
        public static final Times DEFAULTS = new Times(null, null, ZoneOffset.UTC);
    }

    public ReadOptions {
        for (String role : map.keySet()) {
            if (Role.named(role).isEmpty()) {
                throw new BadInputException("--map names the role " + BadInputException.quote(role) + "; use one of "
                        + List.of(Role.values()) + ".");
            }
        }
        if (!columns.isEmpty() && !map.isEmpty()) {
            throw new BadInputException("--columns and --map both give columns their roles; use one of them.");
        }
    }
}
