package dev.varve.cypher;

import dev.varve.cypher.NaiveMatcher.Link;
import dev.varve.cypher.NaiveMatcher.Match;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A pattern with conditions, both as Cypher and as Java. Its nodes are n0, n1 and so on, and its relationships r0, r1 and so on. */
final class RandomPattern {
    final int nodes;
    final List<Part> parts = new ArrayList<>();
    final List<Condition> tests = new ArrayList<>();

    /** @param arrow 1 for forwards, -1 for backwards and 0 for either */
    record Part(int from, int to, int arrow, String type, int min, int max, boolean varies) {}

    record Condition(String text, BiPredicate<Match, NaiveMatcher> passes) {}

    RandomPattern(int nodes) {
        this.nodes = nodes;
    }

    /** A tree of relationships, often with one or two more that close cycles. */
    static RandomPattern of(Random random) {
        RandomPattern pattern = new RandomPattern(1 + random.nextInt(4));
        boolean mayVary = pattern.nodes < 4;
        for (int node = 1; node < pattern.nodes + (pattern.nodes > 1 ? random.nextInt(3) : random.nextInt(2)); node++) {
            boolean closes = node >= pattern.nodes;
            int from = closes || random.nextBoolean() ? Math.min(node, pattern.nodes) - 1 : random.nextInt(node);
            boolean varies = mayVary && random.nextInt(4) == 0;
            mayVary &= !varies;
            pattern.parts.add(new Part(
                    from,
                    closes ? random.nextInt(from + 1) / 2 : node,
                    random.nextInt(3) - 1,
                    random.nextInt(6) == 0 ? "pays" : "",
                    varies ? random.nextInt(3) : 1,
                    varies ? 2 + random.nextInt(pattern.nodes == 2 ? 2 : 1) : 1,
                    varies));
        }
        for (int i = random.nextInt(4); i > 0; i--) {
            pattern.tests.add(
                    pattern.parts.isEmpty() || random.nextInt(5) < 3
                            ? pattern.ofNodes(random)
                            : pattern.ofRelationships(random));
        }
        return pattern;
    }

    String relationship(int index) {
        Part part = parts.get(index);
        return "(n" + part.from + (part.arrow < 0 ? ")<-[r" : ")-[r") + index
                + (part.type.isEmpty() ? "" : ":" + part.type) + (part.varies ? "*" + part.min + ".." + part.max : "")
                + (part.arrow > 0 ? "]->(n" : "]-(n") + part.to + ")";
    }

    String where() {
        return tests.isEmpty()
                ? ""
                : tests.stream().map(Condition::text).collect(Collectors.joining(" AND ", " WHERE ", ""));
    }

    String text() {
        return "MATCH "
                + (parts.isEmpty()
                        ? "(n0)"
                        : IntStream.range(0, parts.size())
                                .mapToObj(this::relationship)
                                .collect(Collectors.joining(", ")))
                + where();
    }

    Condition ofNodes(Random random) {
        int one = random.nextInt(nodes);
        int other = random.nextInt(nodes);
        String id = Integer.toString(random.nextInt(4));
        return switch (random.nextInt(9)) {
            case 0 ->
                new Condition(
                        "n" + one + ".id = '" + id + "'",
                        (match, graph) -> match.nodes().get(one).equals(id));
            case 1 ->
                new Condition(
                        "NOT n" + one + ":Person",
                        (match, graph) ->
                                !graph.states.labelsOf(match.nodes().get(one)).contains("Person"));
            case 2 ->
                new Condition(
                        "n" + one + ".n IN [2.0, 0, 'n/a']",
                        (match, graph) -> Arrays.asList(2L, 0L, "n/a")
                                .contains(graph.states
                                        .vertices()
                                        .getOrDefault(match.nodes().get(one), Map.of())
                                        .get("n")));
            case 3 ->
                new Condition(
                        "NOT (n" + one + ")-[:knows]->()",
                        (match, graph) -> graph.around(match.nodes().get(one)).stream()
                                .noneMatch(link -> link.label().equals("knows")
                                        && link.src().equals(match.nodes().get(one))));
            case 4 ->
                new Condition(
                        "COUNT { (n" + one + ")--() } % 2 = 0",
                        (match, graph) -> graph.around(match.nodes().get(one)).size() % 2 == 0);
            default ->
                new Condition(
                        "n" + one + " <> n" + other,
                        (match, graph) ->
                                !match.nodes().get(one).equals(match.nodes().get(other)));
        };
    }

    Condition ofRelationships(Random random) {
        int one = random.nextInt(parts.size());
        int other = random.nextInt(parts.size());
        int seconds = random.nextInt(40);
        if (parts.get(one).varies) {
            return random.nextBoolean()
                    ? new Condition(
                            "all(x IN r" + one + " WHERE x.weight >= 2)",
                            (match, graph) -> match.parts().get(one).stream().allMatch(link -> link.weight() >= 2))
                    : new Condition(
                            "rising(r" + one + ", duration('PT" + seconds + "S'))",
                            (match, graph) -> rises(match.parts().get(one), 1000L * seconds));
        }
        ToLongFunction<Match> first = match -> match.parts().get(one).get(0).time();
        ToLongFunction<Match> second = match -> match.parts().get(other).get(0).time();
        return switch (random.nextInt(parts.get(other).varies ? 2 : 5)) {
            case 0 ->
                new Condition(
                        "r" + one + ".weight > 2.1",
                        (match, graph) -> match.parts().get(one).get(0).weight() > 2.1);
            case 1 ->
                new Condition(
                        "r" + one + ".time >= datetime({epochSeconds: " + seconds + "})",
                        (match, graph) -> first.applyAsLong(match) >= 1000L * seconds);
            case 2 ->
                new Condition(
                        "r" + one + ".time < r" + other + ".time",
                        (match, graph) -> first.applyAsLong(match) < second.applyAsLong(match));
            case 3 ->
                new Condition(
                        "r" + one + ".time - duration('PT" + seconds + "S') > r" + other + ".time",
                        (match, graph) -> first.applyAsLong(match) - 1000L * seconds > second.applyAsLong(match));
            default ->
                new Condition(
                        "r" + one + ".time <= r" + other + ".time <= r" + one + ".time + duration({seconds: " + seconds
                                + "})",
                        (match, graph) -> first.applyAsLong(match) <= second.applyAsLong(match)
                                && second.applyAsLong(match) <= first.applyAsLong(match) + 1000L * seconds);
        };
    }

    private static boolean rises(List<Link> trail, long span) {
        return IntStream.range(1, trail.size())
                .allMatch(i -> trail.get(i).time() > trail.get(i - 1).time()
                        && trail.get(i).time() - trail.get(0).time() <= span);
    }
}
