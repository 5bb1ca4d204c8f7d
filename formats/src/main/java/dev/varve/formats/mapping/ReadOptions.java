package dev.varve.formats.mapping;

import dev.varve.schemas.BadInputException;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The user's options for reading files. Whatever is null or empty is detected from the file.
 *
 * @param vertexId the header of the ids in a file of vertices; empty if each line is one id
 * @param vertexLabel the header of the labels in a file of vertices
 */
public record ReadOptions(
        Mapping mapping,
        TimeLimits limits,
        Table table,
        @Nullable Charset encoding,
        @Nullable String vertexId,
        @Nullable String vertexLabel) {
    public static final ReadOptions DEFAULTS = of(Mapping.DEFAULTS, TimeLimits.NONE);

    /**
     * The options that only tables have.
     *
     * @param columns roles or property names by position; {@code -} skips a column
     * @param delimiter a space stands for any run of spaces and tabs
     * @param backslashes whether a backslash escapes a quote
     * @param sheet the name of a workbook's sheet
     */
    public record Table(
            List<String> columns,
            @Nullable Boolean header,
            @Nullable Character delimiter,
            boolean decimalCommas,
            boolean backslashes,
            boolean skipsExtraCells,
            @Nullable String sheet) {
        public static final Table DEFAULTS = new Table(List.of(), null, null, false, false, false, null);
    }

    public ReadOptions {
        if (!table.columns().isEmpty() && !mapping.names().isEmpty()) {
            throw BadInputException.of("{columns} and {map} both give columns their roles; use one of them.");
        }
    }

    public static ReadOptions of(Mapping mapping, TimeLimits limits) {
        return new ReadOptions(mapping, limits, Table.DEFAULTS, null, null, null);
    }
}
