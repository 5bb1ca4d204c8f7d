package dev.varve.state.query;

import dev.varve.state.SnapshotEdge;
import dev.varve.testkit.NaiveSnapshot;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rows that queries should give, from a naive snapshot. */
final class NaiveRows {
    static final Comparator<NaiveSnapshot.Key> EDGE_ORDER = Comparator.comparing(
                    NaiveSnapshot.Key::src, NaiveSnapshot.ID_ORDER)
            .thenComparing(NaiveSnapshot.Key::dst, NaiveSnapshot.ID_ORDER)
            .thenComparing(NaiveSnapshot.Key::label, NaiveSnapshot.ID_ORDER);

    private NaiveRows() {}

    static Stream<EdgeState> edges(long time, NaiveSnapshot snapshot) {
        return snapshot.edges().entrySet().stream()
                .sorted(Map.Entry.comparingByKey(EDGE_ORDER))
                .map(e -> new EdgeState(
                        time,
                        e.getKey().src(),
                        e.getKey().dst(),
                        e.getKey().label(),
                        e.getValue().weight(),
                        e.getValue().properties()));
    }

    static SnapshotEdge plain(EdgeState edge) {
        return new SnapshotEdge(edge.time(), edge.src(), edge.dst(), edge.label(), edge.weight());
    }

    static Set<Object> timeless(NaiveSnapshot snapshot) {
        Set<Object> all = edges(0, snapshot).collect(Collectors.toCollection(HashSet::new));
        snapshot.vertices()
                .forEach((id, properties) -> all.add(new VertexState(0, id, properties, snapshot.labelsOf(id))));
        return all;
    }

    static <T> Map<T, Long> counts(Stream<T> items) {
        return items.collect(Collectors.groupingBy(item -> item, Collectors.counting()));
    }

    static Stream<Tally> tallies(Stream<NaiveSnapshot.Key> keys) {
        return counts(keys).entrySet().stream()
                .sorted(Map.Entry.comparingByKey(EDGE_ORDER))
                .map(each -> new Tally(
                        each.getKey().src(), each.getKey().dst(), each.getKey().label(), each.getValue()));
    }
}
