package dev.varve.testkit;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Seeded random histories that are dense in the cases that go wrong: ties, removals, repeats and odd ids. */
public final class Histories {
    /** Times lie in {@code [-MOMENTS / 4, 3 * MOMENTS / 4)}, in steps of this many milliseconds. */
    private static final long STEP = 1000;

    private static final int MOMENTS = 120;
    private static final List<String> ODD_IDS = List.of("007", "Zoë", "東京", "a,b", "say \"hi\"", "😀", "\uffee!");
    private static final List<String> LABELS = List.of("", "", "", "pays", "knows");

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

    /** Snapshots before, at, between and after the times of {@link #random}. Half have a window, and some a label. */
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
        return random.nextInt(5) == 0 ? snapshots.withLabels(List.of("")) : snapshots;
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
        if (op.isEdge() && random.nextInt(10) < 7) {
            activity = activity.withWeight(random.nextInt(40) / 4.0);
        }
        if (random.nextInt(op.isEdge() ? 6 : 2) == 0) {
            activity = activity.withProperties(properties(random));
        }
        return activity.withSeq(random.nextInt(4) == 0 ? 1 : 0);
    }

    private static Map<String, @Nullable Object> properties(Random random) {
        List<@Nullable Object> values = Arrays.asList("red", "", 7L, -0.5, true, false, null);
        Map<String, @Nullable Object> properties = new HashMap<>();
        for (int i = 0; i <= random.nextInt(2); i++) {
            properties.put("p" + random.nextInt(3), values.get(random.nextInt(values.size())));
        }
        return properties;
    }
}
