package dev.varve.formats.table;

import java.util.List;
import java.util.stream.Collectors;

/**
 * One row of a table, without the spaces around unquoted cells.
 *
 * @param marked whether it starts with an unquoted {@code #} or {@code %}, as comments do
 */
record TextRow(long line, List<String> values, boolean marked, char delimiter) {

    int size() {
        return values.size();
    }

    /** Empty past the end. */
    String get(int index) {
        return index < values.size() ? values.get(index) : "";
    }

    boolean isBlank() {
        for (String value : values) {
            if (!value.isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** Whether it is a comment in a table of this width, and not a row whose first id is a hashtag. */
    boolean isComment(int width) {
        return marked && (size() != width || isPlainlyComment(get(0)));
    }

    static boolean isMarker(char first) {
        return first == '#' || first == '%';
    }

    static boolean isPlainlyComment(String text) {
        return !text.isEmpty()
                && isMarker(text.charAt(0))
                && (text.length() == 1 || " \t#%-=*!".indexOf(text.charAt(1)) >= 0);
    }

    /** The row as it would be written in its file. */
    @Override
    public String toString() {
        return values.stream().map(this::quoteIfNeeded).collect(Collectors.joining(String.valueOf(delimiter)));
    }

    private String quoteIfNeeded(String cell) {
        boolean special = cell.chars().anyMatch(c -> c == delimiter || c == '"' || c < ' ');
        return special || !cell.equals(cell.strip()) ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
    }
}
