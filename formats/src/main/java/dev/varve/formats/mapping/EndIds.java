package dev.varve.formats.mapping;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns what a record has at one end into the ids of vertices. */
public record EndIds(Mapping mapping) {
    private static final Pattern WHOLE = Pattern.compile("[-+]?\\d+(\\.0*)?|-?\\d(\\.\\d+)?[eE]\\+\\d\\d");

    /** The plain form of an id such as 2.0, 02 or R's 1e+05. Any other id is returned as it is. */
    public static String byValue(String id) {
        BigDecimal number = WHOLE.matcher(id).matches() ? Decimals.parse(id) : null;
        return number == null || number.stripTrailingZeros().scale() > 0
                ? id
                : number.toBigInteger().toString();
    }

    /** Each id once. It is empty if the record has an empty list there. */
    List<String> of(InputRecord record, Role end) {
        String separator = mapping.separators().get(end);
        if (separator == null && record.list(end) == null) {
            return List.of(labelled(record.get(end), mapping.label(end)));
        }
        return written(record, end).stream()
                .filter(id -> !mapping.isMissing(id))
                .map(id -> labelled(id, mapping.label(end)))
                .distinct()
                .toList();
    }

    /** The ids as the record has them. */
    public List<String> written(InputRecord record, Role end) {
        String separator = mapping.separators().get(end);
        return separator == null
                ? record.all(end)
                : record.all(end).stream()
                        .flatMap(cell -> split(cell, separator))
                        .filter(id -> !id.isEmpty())
                        .toList();
    }

    /** A cell may also be a list as JSON or Python writes it. */
    private static Stream<String> split(String cell, String separator) {
        Optional<List<Object>> json = JsonLists.parse(cell)
                .or(() -> cell.startsWith("['")
                        ? JsonLists.parse(cell.replaceAll("(?<=\\[|, )'|'(?=, |]$)", "\""))
                        : Optional.empty());
        return json.map(list -> list.stream().map(WrittenNumber::textOf))
                .orElseGet(() ->
                        Stream.of(cell.split(Pattern.quote(separator), -1)).map(String::strip));
    }

    /** The id in a file of vertices, which must say to which end it belongs if the two have different labels. */
    String ofVertex(String id) {
        String src = mapping.label(Role.SRC);
        String dst = mapping.label(Role.DST);
        boolean prefixed = Stream.of(src, dst).anyMatch(label -> !label.isEmpty() && id.startsWith(label + ":"));
        if (!prefixed && !id.isEmpty() && !src.isEmpty() && !dst.isEmpty() && !src.equals(dst)) {
            throw BadInputException.of(
                    "the id %s may be of either kind; write it as %s or %s.",
                    quote(id), quote(src + ":" + id), quote(dst + ":" + id));
        }
        return prefixed ? id : labelled(id, src.equals(dst) ? src : "");
    }

    private String labelled(String id, String label) {
        String plain = Boolean.TRUE.equals(mapping.numericIds()) ? byValue(id) : id;
        return label.isEmpty() || id.isEmpty() ? plain : label + ":" + plain;
    }
}
