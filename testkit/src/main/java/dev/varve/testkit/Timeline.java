package dev.varve.testkit;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Snapshots;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;

/** Reference results for the algorithms that read all times up to a snapshot, from a naive replay to each time. */
public final class Timeline {
    private final NavigableMap<Long, Set<List<String>>> alive = new TreeMap<>();
    private final NavigableMap<Long, Set<List<String>>> added = new TreeMap<>();

    /** @param counted which of the activities to replay; those on vertices always count */
    public Timeline(List<Activity> history, boolean directed, Predicate<Activity> counted) {
        List<Activity> kept = history.stream()
                .filter(a -> !a.op().isEdge() || counted.test(a))
                .toList();
        history.stream().map(Activity::time).distinct().forEach(time -> {
            NaiveSnapshot then = NaiveSnapshot.of(kept, directed, Snapshots.at(time), 0);
            alive.put(time, then.arcs());
            then.edges().values().removeIf(edge -> edge.addedAt() != time);
            added.put(time, then.arcs());
        });
    }

    public long firstTime() {
        return alive.firstKey();
    }

    /** Earliest arrivals in {@code [start, end]}. */
    public Map<String, Long> arrivals(String source, long start, long end, long delay, boolean lasting) {
        Map<String, Long> arrivals = new HashMap<>(Map.of(source, start));
        (lasting ? alive : added).forEach((time, arcs) -> {
            long closing = lasting ? Objects.requireNonNullElse(alive.higherKey(time), Long.MAX_VALUE) : time + 1;
            for (Map<String, Long> before = Map.of(); !before.equals(arrivals); ) {
                before = new HashMap<>(arrivals);
                for (List<String> arc : arcs) {
                    long leaving = Math.max(time, arrivals.getOrDefault(arc.get(0), Long.MAX_VALUE));
                    if (leaving < closing) {
                        arrivals.merge(arc.get(1), leaving + delay, Math::min);
                    }
                }
            }
        });
        arrivals.values().removeIf(arrival -> arrival > end);
        return arrivals;
    }

    /**
     * The sum of all products of consecutive retained matrices, term by term, for the additions in {@code (after,
     * end]}.
     *
     * @param lead how long before each multiple of {@code interval} an interval ends
     */
    public Map<String, Double> centralities(
            long after, long end, long interval, long lead, double alpha, double gamma) {
        List<Map<List<String>, Double>> retained = new ArrayList<>();
        Map<List<String>, Double> memory = new HashMap<>();
        for (long from = Math.floorDiv(Math.max(after, firstTime() - 1) + lead, interval) * interval - lead;
                from < end;
                from += interval) {
            memory.replaceAll((arc, weight) -> gamma * weight);
            added.subMap(from, false, from + interval, true).entrySet().stream()
                    .filter(moment -> moment.getKey() > after && moment.getKey() <= end)
                    .flatMap(moment -> moment.getValue().stream())
                    .distinct()
                    .forEach(arc -> memory.merge(arc, 1.0, Double::sum));
            retained.add(Map.copyOf(memory));
        }
        Map<String, Double> sums = new HashMap<>();
        for (int last = 0; last < retained.size(); last++) {
            Function<String, Double> paths = vertex -> 1.0;
            for (int first = last; first >= 0; first--) {
                Map<String, Double> longer = new HashMap<>();
                for (Map.Entry<List<String>, Double> arc : retained.get(first).entrySet()) {
                    longer.merge(
                            arc.getKey().get(0),
                            alpha * arc.getValue() * paths.apply(arc.getKey().get(1)),
                            Double::sum);
                }
                longer.forEach((vertex, sum) -> sums.merge(vertex, sum, Double::sum));
                paths = vertex -> longer.getOrDefault(vertex, 0.0);
            }
        }
        return sums;
    }
}
