package dev.varve.testkit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Random filters for {@link Histories}, each with its meaning in plain Java. This shares no code with the evaluator. */
final class NaiveFilters {
    private static final Map<String, Test> OF_PROPERTIES = Map.of(
            "n > 1", row -> row.get("n") instanceof Number n ? n.doubleValue() > 1 : null,
            "2 >= n", row -> row.get("n") instanceof Number n ? n.doubleValue() <= 2 : null,
            "p0 IS NULL", row -> row.get("p0") == null,
            "p1 = 'red'", row -> row.get("p1") == null ? null : row.get("p1").equals("red"),
            "properties.p2 IN [7.0, true]",
                    row -> row.get("p2") == null ? null : List.of(7L, true).contains(row.get("p2")),
            "`p0` STARTS WITH 'r'", row -> row.get("p0") instanceof String text ? text.startsWith("r") : null);
    private static final Map<String, Test> OF_EDGES = Map.of(
            "weight >= 2", row -> row.get("weight") instanceof Double weight ? weight >= 2 : null,
            "weight * 2 < 9", row -> row.get("weight") instanceof Double weight ? weight < 4.5 : null,
            "label <> 'pays'", row -> !"pays".equals(row.get("label")),
            "src < dst", row -> Arrays.compare(codePoints(row.get("src")), codePoints(row.get("dst"))) < 0);
    private static final Map<String, Test> OF_CONTACTS = Map.of(
            "time >= '1970-01-01T00:00:10Z'", row -> row.get("time") instanceof Long time && time >= 10_000,
            "time.second % 3 > 0", row -> row.get("time") instanceof Long time && Math.floorMod(time, 3000) >= 1000);
    private static final Map<String, Test> OF_VERTICES = Map.of(
            "id ENDS WITH '1'", row -> String.valueOf(row.get("id")).endsWith("1"),
            "'Person' IN labels", row -> row.get("labels") instanceof List<?> labels && labels.contains("Person"),
            "size(labels) < 2", row -> row.get("labels") instanceof List<?> labels && labels.size() < 2);

    /** Null means unknown. */
    private interface Test {
        @Nullable
        Boolean of(Map<String, ?> row);
    }

    private NaiveFilters() {}

    static String ofContacts(Random random) {
        return random(random, List.of(OF_PROPERTIES, OF_EDGES, OF_CONTACTS));
    }

    static String ofEdges(Random random) {
        return random(random, List.of(OF_PROPERTIES, OF_EDGES));
    }

    static String ofVertices(Random random) {
        return random(random, List.of(OF_PROPERTIES, OF_VERTICES));
    }

    /** Whether a filter from this class, or null for none, is true of a row of properties and fields. */
    static boolean passes(@Nullable String filter, Map<String, ?> row) {
        return filter == null
                || Stream.of(filter.split(" OR ", -1))
                        .anyMatch(alternative ->
                                Stream.of(alternative.split(" AND ", -1)).allMatch(term -> holds(term, row)));
    }

    private static boolean holds(String term, Map<String, ?> row) {
        String atom = term.replaceFirst("^NOT ", "");
        Test test = Stream.of(OF_PROPERTIES, OF_EDGES, OF_CONTACTS, OF_VERTICES)
                .flatMap(tests -> Stream.ofNullable(tests.get(atom)))
                .findFirst()
                .orElseThrow();
        return Boolean.valueOf(atom.equals(term)).equals(test.of(row));
    }

    private static String random(Random random, List<Map<String, Test>> kinds) {
        StringBuilder filter = new StringBuilder();
        for (int terms = 1 + random.nextInt(3); terms > 0; terms--) {
            List<String> atoms = kinds.get(random.nextInt(kinds.size())).keySet().stream()
                    .sorted()
                    .toList();
            filter.append(random.nextInt(3) == 0 ? "NOT " : "").append(atoms.get(random.nextInt(atoms.size())));
            filter.append(terms == 1 ? "" : random.nextInt(4) == 0 ? " AND " : " OR ");
        }
        return filter.toString();
    }

    private static int[] codePoints(@Nullable Object text) {
        return String.valueOf(text).codePoints().toArray();
    }
}
