package dev.varve.testkit;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Periods;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.View;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Seeded random histories that are dense in the cases that go wrong: ties, removals, repeats and odd ids. */
public final class Histories {
    /** Times lie in {@code [-MOMENTS / 4, 3 * MOMENTS / 4)}, in steps of this many milliseconds. */
    private static final long STEP = 1000;

    private static final int MOMENTS = 120;
    private static final List<String> ODD_IDS = List.of("007", "Zoë", "東京", "a,b", "say \"hi\"", "😀", "\uffee!");
    private static final List<String> LABELS = List.of("", "", "", "pays", "knows");
    private static final List<String> VERTEX_LABELS = List.of("", "", "Person", "Shop", "pays");
    private static final List<String> WEIGHTS =
            List.of("count", "sum", "min", "max", "mean", "last", "sum:n", "min:n", "mean:n", "last:n");

    private Histories() {}

    /** Unordered activities of every kind, among {@code vertices} numbered vertices and a few with unusual ids. */
    public static List<Activity> random(long seed, int count, int vertices) {
        Random random = new Random(seed);
        List<String> ids = new ArrayList<>();
        IntStream.range(0, vertices).forEach(i -> ids.add(Integer.toString(i)));
        ids.addAll(ODD_IDS);
        List<Activity> history = new ArrayList<>();
        while (history.size() < count) {
            history.add(next(random, ids, history));
        }
        return history;
    }

    /** The same activities, later by some milliseconds. */
    public static List<Activity> moved(List<Activity> history, long shift) {
        return history.stream()
                .map(a -> new Activity(
                        a.time() + shift, a.op(), a.src(), a.dst(), a.label(), a.weight(), a.properties(), a.seq()))
                .toList();
    }

    /** Snapshots before, at, between and after the times of {@link #random}. Half have a window, and most a {@link #view}. */
    public static Snapshots snapshots(long seed, int count) {
        Random random = new Random(~seed);
        Snapshots snapshots = Snapshots.at(random.longs(-MOMENTS, 2 * MOMENTS)
                .distinct()
                .limit(count)
                .map(half -> half * STEP / 2)
                .toArray());
        if (random.nextBoolean()) {
            snapshots = snapshots.withWindow(Span.ofMillis(STEP * (1 + random.nextInt(MOMENTS / 2))));
        }
        if (random.nextInt(6) == 0) {
            Periods periods =
                    new Periods(Span.ofMillis(STEP * (5 + random.nextInt(40))), TimeScale.MILLIS, ZoneOffset.UTC);
            snapshots = snapshots.narrowed(
                    View.ALL,
                    snapshots
                            .window()
                            .map(span -> new Periods(span, TimeScale.MILLIS, ZoneOffset.UTC))
                            .orElse(null),
                    periods);
        }
        return random.nextInt(3) == 0 ? snapshots : snapshots.withView(view(random));
    }

    /** Any mix of a label, filters and weights, all of which {@link NaiveSnapshot} understands. No weight is negative. */
    public static View view(Random random) {
        return new View(
                random.nextInt(5) == 0 ? Set.of("") : Set.of(),
                random.nextInt(3) == 0 ? NaiveFilters.ofContacts(random) : null,
                random.nextBoolean() ? WEIGHTS.get(random.nextInt(WEIGHTS.size())) : null,
                random.nextInt(3) == 0 ? NaiveFilters.ofEdges(random) : null,
                random.nextInt(3) == 0 ? NaiveFilters.ofVertices(random) : null,
                ZoneOffset.UTC);
    }

    private static Activity next(Random random, List<String> ids, List<Activity> history) {
        int dice = random.nextInt(100);
        Op op = dice < 58
                ? Op.ADD_EDGE
                : dice < 76
                        ? Op.REMOVE_EDGE
                        : dice < 86
                                ? Op.UPDATE_EDGE
                                : dice < 91 ? Op.ADD_VERTEX : dice < 96 ? Op.UPDATE_VERTEX : Op.REMOVE_VERTEX;
        long time = (random.nextInt(MOMENTS) - MOMENTS / 4) * STEP;
        String src = ids.get((int) (ids.size() * Math.pow(random.nextDouble(), 2)));
        String dst = ids.get(random.nextInt(ids.size()));
        String label = LABELS.get(random.nextInt(LABELS.size()));
        if (!history.isEmpty() && random.nextBoolean()) {
            Activity earlier = history.get(random.nextInt(history.size()));
            time = random.nextInt(3) == 0 ? earlier.time() : time;
            src = earlier.src();
            if (earlier.op().isEdge()) {
                dst = earlier.dst();
                label = earlier.label();
            }
        }
        Activity activity = op.isEdge()
                ? Activity.edge(time, op, src, dst).withLabel(label)
                : Activity.vertex(time, op, random.nextBoolean() ? src : dst);
        if (op == Op.ADD_VERTEX || op == Op.UPDATE_VERTEX) {
            activity = activity.withLabel(VERTEX_LABELS.get(random.nextInt(VERTEX_LABELS.size())));
        }
        if (op.isEdge() && random.nextInt(10) < 7) {
            activity = activity.withWeight(random.nextInt(40) / 4.0);
        }
        if (random.nextInt(3) > 0) {
            activity = activity.withProperties(properties(random));
        }
        return activity.withSeq(random.nextInt(4) == 0 ? 1 : 0);
    }

    private static Map<String, @Nullable Object> properties(Random random) {
        List<@Nullable Object> values =
                Arrays.asList("red", "", 7L, -0.5, true, false, null, List.of("red", 1L, 0.5, true), List.of());
        List<@Nullable Object> numbers = Arrays.asList(0L, 2L, 0.1, 3.7, 1e6, "n/a", null);
        Map<String, @Nullable Object> properties = new HashMap<>();
        for (int i = 0; i <= random.nextInt(2); i++) {
            properties.put("p" + random.nextInt(3), values.get(random.nextInt(values.size())));
        }
        if (random.nextInt(4) > 0) {
            properties.put("n", numbers.get(random.nextInt(numbers.size())));
        }
        return properties;
    }
}
