package dev.varve.formats.table;

import dev.varve.formats.mapping.ColumnRoles;
import dev.varve.schemas.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a table's cells are separated, as detected from its first lines.
 *
 * @param width the number of cells that most rows have
 * @param preamble how many lines at the start are comments, blank, or a spreadsheet's {@code sep=} line
 */
record Dialect(char delimiter, int width, int preamble, boolean spacesAroundQuotes, boolean backslashes) {
    /** In order of preference: the rarer a character is in text, the likelier it is the delimiter. */
    private static final String DELIMITERS = "\t;|, ";

    private static final Pattern DECLARED = Pattern.compile("\"?sep=([^\"\\p{Cs}\\x{10000}-\\x{10ffff}])\"?");
    /** Two ids and some numbers. */
    private static final Pattern PLAIN_EDGE = Pattern.compile("[^ ,;|]+ [^ ,;|]+( -?\\d+([.,]\\d+)?){1,4}");

    private static final int SAMPLE_ROWS = 200;

    /** How well a delimiter explains the sample. */
    private record Fit(char delimiter, int width, double share, boolean header, boolean plainEdges) {}

    /** @param backslashes whether the user says that they escape quotes */
    static Dialect of(String sample, @Nullable Character given, boolean backslashes) throws IOException {
        List<String> lines = sample.lines().toList();
        Matcher declared = DECLARED.matcher(lines.isEmpty() ? "" : lines.get(0).strip());
        boolean isDeclared = declared.matches();
        int preamble = isDeclared ? 1 : 0;
        while (preamble < lines.size()
                && (lines.get(preamble).isBlank() || TextRow.isPlainlyComment(lines.get(preamble)))) {
            preamble++;
        }
        String body = lines.stream().skip(preamble).limit(SAMPLE_ROWS).collect(Collectors.joining("\n"));
        String candidates = given != null ? given.toString() : isDeclared ? declared.group(1) : DELIMITERS;
        List<Fit> fits = new ArrayList<>();
        for (int i = 0; i < candidates.length(); i++) {
            fits.add(fit(body, candidates.charAt(i), backslashes || escapes(body, candidates.charAt(i))));
        }
        Fit best = best(fits);
        String around = "[" + Pattern.quote(String.valueOf(best.delimiter())) + "]";
        boolean spaces =
                Pattern.compile(around + " +\"|\" +" + around).matcher(sample).find();
        return new Dialect(
                best.delimiter(), best.width(), preamble, spaces, backslashes || escapes(sample, best.delimiter()));
    }

    CellReader reader(Reader text) {
        return CellReader.of(
                backslashes && delimiter != ' ' ? new BackslashEscapes(text, delimiter) : text,
                delimiter,
                spacesAroundQuotes);
    }

    /** Whether more rows can be read if backslashes escape quotes. A cell may also simply end in one, as a Windows path does. */
    private static boolean escapes(String text, char delimiter) throws IOException {
        return delimiter != ' '
                && text.contains("\\\"")
                && regularRows(text, delimiter, true) > regularRows(text, delimiter, false);
    }

    private static long regularRows(String text, char delimiter, boolean backslashes) throws IOException {
        return widths(rows(text, delimiter, backslashes)).values().stream()
                .mapToLong(count -> count)
                .max()
                .orElse(0);
    }

    private static Map<Integer, Long> widths(List<TextRow> rows) {
        return rows.stream().collect(Collectors.groupingBy(TextRow::size, TreeMap::new, Collectors.counting()));
    }

    private static Fit best(List<Fit> fits) {
        Fit spaces = fits.get(fits.size() - 1);
        Stream<Fit> withHeader = fits.stream().filter(Fit::header);
        Stream<Fit> regular = fits.stream().filter(fit -> fit.width() > 1 && fit.share() >= 0.5);
        Fit best = Stream.concat(withHeader, regular).findFirst().orElse(spaces);
        // "1 2 0,5" and "1 2<tab>7" have three cells.
        boolean spacesFitBetter = spaces.share() >= best.share() && spaces.width() > best.width();
        return !best.header() && spaces.plainEdges() && spacesFitBetter ? spaces : best;
    }

    private static List<TextRow> rows(String text, char delimiter, boolean backslashes) throws IOException {
        List<TextRow> rows = new ArrayList<>();
        CellReader reader = new Dialect(delimiter, 0, 0, true, backslashes).reader(new StringReader(text));
        Predicate<TextRow> isComment = row -> row.marked() && TextRow.isPlainlyComment(row.get(0));
        try {
            for (TextRow row = reader.nextData(isComment); row != null; row = reader.nextData(isComment)) {
                rows.add(row);
            }
        } catch (BadInputException strayQuote) {
            // Judge the delimiter by the rows before the stray quote.
        }
        return rows;
    }

    private static Fit fit(String body, char delimiter, boolean backslashes) throws IOException {
        List<TextRow> rows = rows(body, delimiter, backslashes);
        Map<Integer, Long> widths = widths(rows);
        int width = 0;
        for (var each : widths.entrySet()) {
            width = each.getValue() >= widths.getOrDefault(width, 0L) ? each.getKey() : width;
        }
        boolean header = rows.stream()
                .limit(TableHeader.MAX_TITLE_ROWS)
                .anyMatch(row -> ColumnRoles.namesBothEnds(row.values()));
        boolean plainEdges =
                rows.stream().map(row -> String.join(" ", row.values())).allMatch(PLAIN_EDGE.asMatchPredicate());
        double share = (double) widths.getOrDefault(width, 0L) / Math.max(1, rows.size());
        return new Fit(delimiter, width, share, header, plainEdges);
    }
}
