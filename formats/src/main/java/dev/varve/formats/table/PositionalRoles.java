package dev.varve.formats.table;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.mapping.ColumnRoles;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.Role;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Assigns roles by position in a table without a header, unless the rows suggest that this would be wrong. */
final class PositionalRoles {
    private static final Pattern FRACTION = Pattern.compile("-?\\d{0,8}[.,]\\d*[1-9]\\d*");
    private static final Pattern RATING = Pattern.compile("-?\\d{1,3}");
    private static final Pattern HEADER_WORD = Pattern.compile(
            "(call|follow|pay|employ|trust|rat)(er|or|ee|ed)|parent|child|buyer|seller|citing|cited|subject|object|start|end|left|right|"
                    + "(user|node|vertex|person|item|author|actor|movie|page|account|customer|product|protein|gene|name|id)(id)?[ab]?");
    private static final int ENOUGH_ROWS = 12;

    private PositionalRoles() {}

    static ColumnRoles columns(List<TextRow> rows, int width, ReadOptions options) {
        if (width < 2) {
            throw BadInputException.of(
                    "the rows have one cell, and an edge needs two ids; name the separator with {delimiter}.");
        } else if (width > 4) {
            throw BadInputException.of(
                    "the file has %s columns and no header; give their roles, as in {columns=src,dst,-,-,time}.",
                    width);
        } else if (options.table().header() == null && mayStartWithHeader(rows)) {
            throw BadInputException.of(
                    "the first row, %s, may be a header; if so give {map=src=HEADER} {map=dst=HEADER}, and if not {no-header}.",
                    quote(rows.get(0).toString()));
        }
        boolean timesDeclared = options.mapping().times().isDeclared();
        if (width > 2 && !timesDeclared && !TableHeader.holdsTimes(rows, width - 1)) {
            requireTimesLast(rows, width);
        }
        List<String> roles = width == 4 ? List.of("src", "dst", "weight", "time") : List.of("src", "dst", "time");
        return ColumnRoles.listed(roles.subList(0, width));
    }

    private static void requireTimesLast(List<TextRow> rows, int width) {
        for (int column = 0; column < width - 1; column++) {
            if (TableHeader.holdsTimes(rows, column) && !(column < 2 && TableHeader.holdsTimes(rows, 1 - column))) {
                throw BadInputException.of(
                        "column %s looks like times, and the last does not; give the columns' roles, as in {columns=time,src,dst}.",
                        column + 1);
            }
        }
        List<String> last = rows.stream().map(row -> row.get(width - 1)).toList();
        boolean fractions = last.stream().anyMatch(FRACTION.asMatchPredicate());
        if (fractions || (width == 3 && areRatings(last))) {
            throw BadInputException.of(
                    "the last column looks like weights, where times are expected; give the columns' roles, as in {columns=%s}, or the times' unit, as in {time-unit=%s}.",
                    width == 3 ? "src,dst,weight" : "src,dst,time,weight", fractions ? "s" : "ticks");
        }
    }

    /** Whether the cells look like ratings: a few small numbers that repeat in no order. */
    private static boolean areRatings(List<String> cells) {
        if (cells.size() < ENOUGH_ROWS || !cells.stream().allMatch(RATING.asMatchPredicate())) {
            return false;
        }
        long distinct = cells.stream().distinct().count();
        long changes = IntStream.range(1, cells.size())
                .filter(i -> !cells.get(i).equals(cells.get(i - 1)))
                .count();
        return distinct <= Math.max(5, cells.size() / 8) && changes > 2 * distinct;
    }

    /**
     * Whether the first row is two words that occur nowhere else, and that either are common headers, or are unlike all
     * the ids below, or form the only row whose ids both occur once.
     */
    private static boolean mayStartWithHeader(List<TextRow> rows) {
        Map<String, Long> uses = rows.stream()
                .flatMap(PositionalRoles::ends)
                .collect(Collectors.groupingBy(id -> id, Collectors.counting()));
        Predicate<TextRow> alone = row -> ends(row).allMatch(id -> uses.getOrDefault(id, 0L) == 1);
        Predicate<String> word = id -> id.chars().noneMatch(Character::isDigit);
        if (rows.size() < 2 || rows.get(0).size() > 2 || !alone.test(rows.get(0))) {
            return false;
        }
        List<String> first = ends(rows.get(0)).toList();
        List<TextRow> below = rows.subList(1, rows.size());
        boolean common = first.stream().map(Role::plain).allMatch(HEADER_WORD.asMatchPredicate());
        boolean unlike = first.stream().allMatch(word)
                && below.stream().flatMap(PositionalRoles::ends).noneMatch(word);
        boolean unique = below.size() >= ENOUGH_ROWS && below.stream().noneMatch(alone);
        return first.stream().allMatch(id -> Decimals.parse(id) == null)
                && (common || (below.size() >= 3 && unlike) || unique);
    }

    private static Stream<String> ends(TextRow row) {
        return Stream.of(row.get(0), row.get(1));
    }
}
