package dev.varve.cypher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.cypher.NaiveMatcher.Match;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.state.internal.group.Compaction;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.group.VertexOrder;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import dev.varve.testkit.Histories;
import dev.varve.testkit.NaiveSnapshot;
import dev.varve.testkit.TemporaryFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Random patterns on random histories and views give, in each snapshot, what a naive matcher finds there. */
class MatchProperties {
    /** The end of a query, and the rows that it makes of one snapshot's matches. */
    private record Ending(String text, Function<List<Match>, Stream<List<Object>>> rows) {}

    private record Sample(StoreView graph, Snapshots snapshots, boolean contacts, List<NaiveMatcher> naive) {
        static Sample of(Path folder, long seed, int activities, int vertices, int count) {
            Random random = new Random(seed);
            boolean directed = random.nextInt(4) > 0;
            boolean contacts = random.nextBoolean();
            List<Activity> history = Histories.random(seed, activities, vertices);
            Snapshots snapshots = Histories.snapshots(seed, count);
            Store store = Store.at(folder);
            Queries.store(folder, history.subList(0, activities / 2), directed);
            if (random.nextBoolean()) {
                Compaction.run(store, new GroupSettings(5, true, true, VertexOrder.BEST, activities / 8));
            }
            StoreView graph = Queries.store(folder, history.subList(activities / 2, activities), directed);
            return new Sample(
                    graph,
                    snapshots,
                    contacts,
                    IntStream.range(0, snapshots.size())
                            .mapToObj(i -> new NaiveMatcher(history, directed, snapshots, i, contacts))
                            .toList());
        }

        /** The rows, which must not depend on threads or batches, nor must their order. */
        List<List<List<Object>>> run(String text) {
            CypherQuery query = Queries.parse(text, contacts);
            List<List<List<Object>>> rows = Queries.rows(query.on(graph, snapshots, 2, 64, Queries.MEMORY), snapshots);
            assertThat(Queries.rows(query.on(graph, snapshots, 1, 3, Queries.MEMORY), snapshots)
                            .equals(rows))
                    .as("the same in small batches: " + text)
                    .isTrue();
            return rows;
        }

        void check(RandomPattern pattern, Ending ending) {
            String text = pattern.text() + ending.text;
            List<List<List<Object>>> rows = run(text);
            for (int i = 0; i < snapshots.size(); i++) {
                assertThat(counted(rows.get(i).stream()))
                        .as("snapshot %d of %s, contacts %s", i, text, contacts)
                        .isEqualTo(counted(ending.rows.apply(naive.get(i).matches(pattern))));
            }
        }
    }

    @Property(seed = "1", tries = 40, shrinking = ShrinkingMode.OFF)
    void patternsOnSmallDenseGraphs(@ForAll long seed) throws IOException {
        check(seed, 130, 8, seed % 8 == 0 ? 70 : 7, 14);
    }

    @Property(seed = "2", tries = 4, shrinking = ShrinkingMode.OFF)
    void patternsOnGraphsThatThreadsShare(@ForAll long seed) throws IOException {
        check(seed, 4400, 2500, 4, 12);
    }

    /** Dense enough for the counts of common neighbours to be worked out in advance. */
    @Property(seed = "3", tries = 4, shrinking = ShrinkingMode.OFF)
    void cyclesAreCountedAsTheyAreListed(@ForAll long seed) throws IOException {
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            StoreView graph = Queries.store(
                    folder.path(),
                    Histories.random(seed, 2500, 25).stream()
                            .filter(each -> each.op() != Op.REMOVE_VERTEX)
                            .toList(),
                    true);
            Sample sample = new Sample(
                    graph,
                    Snapshots.at(-20_000, 0, 15_000).withWindow(Span.ofMillis(25_000)),
                    seed % 2 == 0,
                    List.of());
            for (String pattern : List.of(
                    "(a)-->(b)-->(c)-->(d)-->(a)",
                    "(a)-->(b)<--(c)-[:pays]-(d)--(a) WHERE b <> d AND a <> c",
                    "(a)-->(b)-->(c)--(d) WHERE d <> a")) {
                assertThat(sample.run("MATCH " + pattern + " RETURN a.id, count(*)"))
                        .as(pattern)
                        .isEqualTo(sample.run("MATCH " + pattern + " RETURN a.id, sum(1)"));
            }
        }
    }

    @Property(seed = "4", tries = 30, shrinking = ShrinkingMode.OFF)
    void shortestPathsAreTheShortestOfThoseThatPass(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            Sample sample = Sample.of(folder.path(), seed, 110, 12, 6);
            for (int round = 0; round < 6; round++) {
                RandomPattern pattern = new RandomPattern(2);
                pattern.parts.add(new RandomPattern.Part(0, 1, random.nextInt(3) - 1, "", random.nextInt(3), 3, true));
                pattern.tests.add(pattern.ofNodes(random));
                if (random.nextBoolean()) {
                    pattern.tests.add(pattern.ofRelationships(random));
                }
                boolean all = random.nextBoolean();
                String text = "MATCH p = " + (all ? "allShortestPaths(" : "shortestPath(") + pattern.relationship(0)
                        + ")" + pattern.where() + " RETURN n0.id, n1.id, length(p)";
                List<List<List<Object>>> rows = sample.run(text);
                for (int i = 0; i < rows.size(); i++) {
                    Stream<List<Object>> expected =
                            shortest(sample.naive.get(i).matches(pattern), pattern.parts.get(0));
                    assertThat(counted(rows.get(i).stream()))
                            .as(text)
                            .isEqualTo(counted(all ? expected : expected.distinct()));
                }
            }
        }
    }

    @Property(seed = "5", tries = 20, shrinking = ShrinkingMode.OFF)
    void whatIsReachedIsWhatSomePathEndsAt(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            Sample sample = Sample.of(folder.path(), seed, 90, 12, 6);
            for (int arrow = -1; arrow <= 1; arrow++) {
                RandomPattern pattern = new RandomPattern(2);
                pattern.parts.add(new RandomPattern.Part(
                        0, 1, arrow, "", random.nextInt(3) == 0 ? 0 : 1, 1 + random.nextInt(4), true));
                pattern.tests.add(random.nextBoolean() ? pattern.ofNodes(random) : pattern.ofRelationships(random));
                sample.check(
                        pattern,
                        new Ending(
                                " RETURN DISTINCT n0.id, n1.id",
                                all -> all.stream()
                                        .map(match -> List.<Object>copyOf(match.nodes()))
                                        .distinct()));
            }
        }
    }

    private static Stream<List<Object>> shortest(List<Match> matches, RandomPattern.Part part) {
        Map<List<String>, Integer> least = new HashMap<>();
        matches.removeIf(match -> part.arrow() == 0
                && part.min() > 0
                && match.nodes().get(0).equals(match.nodes().get(1)));
        matches.forEach(match -> least.merge(match.nodes(), match.parts().get(0).size(), Math::min));
        return matches.stream()
                .filter(match -> match.parts().get(0).size() == least.get(match.nodes()))
                .map(match -> List.of(match.nodes().get(0), match.nodes().get(1), (long)
                        match.parts().get(0).size()));
    }

    private static void check(long seed, int activities, int vertices, int snapshots, int patterns) throws IOException {
        Random random = new Random(seed);
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            Sample sample = Sample.of(folder.path(), seed, activities, vertices, snapshots);
            for (int i = 0; i < patterns; i++) {
                RandomPattern pattern = RandomPattern.of(random);
                sample.check(pattern, ending(pattern, random));
            }
        }
    }

    private static Ending ending(RandomPattern pattern, Random random) {
        int node = random.nextInt(pattern.nodes);
        int last = pattern.nodes - 1;
        Function<Match, String> id = match -> match.nodes().get(node);
        return switch (random.nextInt(8)) {
            case 0, 1 -> new Ending(" RETURN count(n" + last + ")", all -> Stream.of(List.of((long) all.size())));
            case 2 ->
                new Ending(" RETURN n" + node + ".id, count(*)", all -> grouped(all, id, group -> (long) group.size()));
            case 3 ->
                new Ending(
                        " RETURN n" + node + ".id, count(DISTINCT n0)",
                        all -> grouped(
                                all,
                                id,
                                group -> group.stream()
                                        .map(match -> match.nodes().get(0))
                                        .distinct()
                                        .count()));
            case 4 ->
                new Ending(
                        " RETURN DISTINCT n" + node + ".id",
                        all -> all.stream().map(id).distinct().map(List::of));
            case 5 ->
                new Ending(
                        " WITH n" + node + " AS n, size(collect(n0)) AS c ORDER BY c DESC, n LIMIT 3 RETURN n.id, c",
                        all -> grouped(all, id, group -> (long) group.size())
                                .sorted(Comparator.<List<Object>, Long>comparing(row -> -(Long) row.get(1))
                                        .thenComparing(row -> (String) row.get(0), NaiveSnapshot.ID_ORDER))
                                .limit(3));
            default ->
                new Ending(
                        " RETURN n0.id AS first, n" + last + ".id"
                                + (pattern.parts.isEmpty()
                                        ? ", []"
                                        : ", [x IN [] + r0 | [type(x), x.time.epochMillis]]"),
                        all -> all.stream()
                                .map(match -> List.of(
                                        match.nodes().get(0),
                                        match.nodes().get(last),
                                        match.parts().stream()
                                                .limit(1)
                                                .flatMap(List::stream)
                                                .map(link -> List.of(link.label(), link.time()))
                                                .toList())));
        };
    }

    private static Stream<List<Object>> grouped(
            List<Match> all, Function<Match, String> key, Function<List<Match>, Object> value) {
        return all.stream().collect(Collectors.groupingBy(key)).entrySet().stream()
                .map(group -> List.of(group.getKey(), value.apply(group.getValue())));
    }

    private static Map<List<Object>, Long> counted(Stream<List<Object>> rows) {
        return rows.collect(Collectors.groupingBy(row -> row, Collectors.counting()));
    }
}
