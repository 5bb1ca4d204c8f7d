package dev.varve.testkit;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Algorithms on one snapshot, straight from their definitions and with no thought for speed. */
public final class Definitions {
    private Definitions() {}

    /** Each vertex's total degree, out-degree and in-degree. */
    public static Map<String, List<Long>> degrees(NaiveSnapshot snapshot) {
        Set<List<String>> arcs = snapshot.arcs();
        return each(snapshot, vertex -> {
            long out = arcs.stream().filter(arc -> arc.get(0).equals(vertex)).count();
            long in = arcs.stream().filter(arc -> arc.get(1).equals(vertex)).count();
            return List.of(snapshot.directed() ? out + in : out, out, in);
        });
    }

    public static Map<String, Long> triangles(NaiveSnapshot snapshot) {
        Map<String, Set<String>> neighbors = snapshot.neighbors();
        return each(
                snapshot,
                vertex -> pairsAround(
                                vertex,
                                neighbors,
                                (a, b) -> requireNonNull(neighbors.get(a)).contains(b))
                        / 2);
    }

    public static Map<String, Double> clustering(NaiveSnapshot snapshot) {
        Map<String, Set<String>> neighbors = snapshot.neighbors();
        Set<List<String>> arcs = snapshot.arcs();
        return each(snapshot, vertex -> {
            double degree = requireNonNull(neighbors.get(vertex)).size();
            return degree < 2
                    ? 0
                    : (double) pairsAround(vertex, neighbors, (a, b) -> arcs.contains(List.of(a, b)))
                            / degree
                            / (degree - 1);
        });
    }

    public static Map<String, String> propagatedLabels(NaiveSnapshot snapshot, int rounds) {
        Map<String, String> labels = each(snapshot, vertex -> vertex);
        Set<List<String>> arcs = snapshot.arcs();
        for (int round = 0; round < rounds; round++) {
            Map<String, Map<String, Integer>> votes = each(snapshot, vertex -> new HashMap<>());
            for (List<String> arc : arcs) {
                requireNonNull(votes.get(arc.get(0))).merge(labels.get(arc.get(1)), 1, Integer::sum);
                requireNonNull(votes.get(arc.get(1))).merge(labels.get(arc.get(0)), 1, Integer::sum);
            }
            votes.forEach((vertex, counts) -> counts.entrySet().stream()
                    .min(Map.Entry.<String, Integer>comparingByValue()
                            .reversed()
                            .thenComparing(Map.Entry::getKey, NaiveSnapshot.ID_ORDER))
                    .ifPresent(winner -> labels.put(vertex, winner.getKey())));
        }
        return labels;
    }

    /** The greedy independent set in id order: 1 for a vertex with no smaller neighbour in the set, or else 0. */
    public static Map<String, Long> independentSet(NaiveSnapshot snapshot) {
        Map<String, Set<String>> neighbors = snapshot.neighbors();
        Map<String, Long> taken = new HashMap<>();
        snapshot.vertices()
                .keySet()
                .forEach(vertex -> taken.put(
                        vertex,
                        requireNonNull(neighbors.get(vertex)).stream()
                                        .anyMatch(other -> taken.getOrDefault(other, 0L) == 1)
                                ? 0L
                                : 1L));
        return taken;
    }

    public static Map<String, Double> product(NaiveSnapshot snapshot, Function<String, Double> start, int rounds) {
        Map<String, Double> vector = each(snapshot, start);
        for (int round = 0; round < rounds; round++) {
            vector = times(snapshot, snapshot.weights(Double::sum), vector);
        }
        return vector;
    }

    /** Empty if the snapshot has none of the sources. */
    public static Map<String, Double> walkWithRestart(
            NaiveSnapshot snapshot, Set<String> sources, double damping, int rounds) {
        double present = (double)
                sources.stream().filter(snapshot.vertices()::containsKey).count();
        Map<String, List<Long>> degrees = degrees(snapshot);
        Map<List<String>, Double> chances = snapshot.weights(Math::min);
        chances.replaceAll((arc, weight) ->
                damping / (double) requireNonNull(degrees.get(arc.get(0))).get(1));
        Map<String, Double> ranks = each(snapshot, vertex -> sources.contains(vertex) ? 1 / present : 0);
        for (int round = 0; round < rounds; round++) {
            ranks = times(snapshot, chances, ranks);
            double returning =
                    1 - ranks.values().stream().mapToDouble(rank -> rank).sum();
            ranks.replaceAll((vertex, rank) -> sources.contains(vertex) ? rank + returning / present : rank);
        }
        return present == 0 ? Map.of() : ranks;
    }

    /**
     * A vertex's closeness and the number of other vertices that it reaches; empty if the snapshot lacks the vertex.
     */
    public static Optional<List<Object>> closeness(NaiveSnapshot snapshot, String vertex, boolean weighted) {
        Collection<Double> distances =
                Oracle.distances(snapshot, vertex, weighted).values();
        long others = distances.size() - 1L;
        double total = distances.stream().mapToDouble(distance -> distance).sum();
        double closeness = total == 0
                ? 0
                : (double) (others * others) / total / (snapshot.vertices().size() - 1);
        return others < 0 ? Optional.empty() : Optional.of(List.of(closeness, others));
    }

    /** Authority and hub, each scaled to length 1. */
    public static Map<String, List<Double>> hits(NaiveSnapshot snapshot, int rounds) {
        Map<List<String>, Double> forward = snapshot.arcs().stream().collect(Collectors.toMap(arc -> arc, arc -> 1.0));
        Map<List<String>, Double> backward =
                snapshot.arcs().stream().collect(Collectors.toMap(arc -> List.of(arc.get(1), arc.get(0)), arc -> 1.0));
        Map<String, Double> authorities = times(snapshot, forward, each(snapshot, vertex -> 1.0));
        Map<String, Double> hubs = authorities;
        for (int round = 0; round < rounds; round++) {
            hubs = unit(times(snapshot, backward, authorities));
            authorities = unit(times(snapshot, forward, hubs));
        }
        Map<String, List<Double>> both = new HashMap<>();
        for (String vertex : snapshot.vertices().keySet()) {
            both.put(vertex, List.of(authorities.getOrDefault(vertex, 0.0), hubs.getOrDefault(vertex, 0.0)));
        }
        return both;
    }

    static <T> Map<String, T> each(NaiveSnapshot snapshot, Function<String, T> value) {
        return snapshot.vertices().keySet().stream().collect(Collectors.toMap(vertex -> vertex, value));
    }

    private static Map<String, Double> unit(Map<String, Double> vector) {
        double length = Math.sqrt(
                vector.values().stream().mapToDouble(value -> value * value).sum());
        vector.replaceAll((vertex, value) -> length == 0 ? 0 : value / length);
        return vector;
    }

    private static Map<String, Double> times(
            NaiveSnapshot snapshot, Map<List<String>, Double> matrix, Map<String, Double> vector) {
        Map<String, Double> product = each(snapshot, vertex -> 0.0);
        matrix.forEach(
                (arc, weight) -> product.merge(arc.get(1), weight * vector.getOrDefault(arc.get(0), 0.0), Double::sum));
        return product;
    }

    /** Counts the ordered pairs of a vertex's distinct neighbours that are joined. */
    private static long pairsAround(
            String vertex, Map<String, Set<String>> neighbors, BiPredicate<String, String> joined) {
        Set<String> around = requireNonNull(neighbors.get(vertex));
        return around.stream()
                .mapToLong(a -> around.stream()
                        .filter(b -> !a.equals(b) && joined.test(a, b))
                        .count())
                .sum();
    }
}
