package dev.varve.state.internal.removal;

import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Segments;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The activities to take back: those that meet all of these conditions.
 *
 * @param rank the import that they came from, or empty for any source
 * @param vertices ids of which they name one; empty for any
 * @param from the first of their times
 * @param to the last of their times
 */
public record ActivitySelection(OptionalLong rank, List<String> vertices, long from, long to) {
    /** How many activities there are, and the time of the earliest. */
    public record Found(long count, long earliest) {
        static final Found NONE = new Found(0, Manifest.NO_CHANGE);

        Found plus(Found other) {
            return new Found(count + other.count, Math.min(earliest, other.earliest));
        }
    }

    public boolean isLimitedInTime() {
        return from > -TimeScale.MAX_TIME || to < TimeScale.MAX_TIME;
    }

    public Found find(Segments history) {
        long[] found = {0, Manifest.NO_CHANGE};
        forEach(history, activity -> {
            found[0]++;
            found[1] = Math.min(found[1], activity.time());
        });
        return new Found(found[0], found[1]);
    }

    /** Visits each selected activity once, reading only the blocks that may hold any. */
    void forEach(Segments history, Consumer<ActivityCursor> visitor) {
        Region within = Region.ALL.between(from, to);
        Predicate<ActivityCursor> selected = test(history);
        BitSet named = numbers(history);
        visit(history.read(vertices.isEmpty() ? within : within.sources(named)), selected, visitor);
        if (!named.isEmpty()) {
            visit(history.read(within.targets(named)), selected.and(activity -> !named.get(activity.src())), visitor);
        }
    }

    Predicate<ActivityCursor> test(Segments history) {
        BitSet named = numbers(history);
        return activity -> activity.time() >= from
                && activity.time() <= to
                && (vertices.isEmpty()
                        || named.get(activity.src())
                        || (activity.dst() >= 0 && named.get(activity.dst())))
                && (rank.isEmpty() || activity.orderKey().rank() == rank.getAsLong());
    }

    private BitSet numbers(Segments history) {
        return Region.setOf(vertices.stream()
                .mapToInt(history.vertices()::find)
                .filter(vertex -> vertex >= 0)
                .toArray());
    }

    private static void visit(
            ActivityCursor cursor, Predicate<ActivityCursor> wanted, Consumer<ActivityCursor> visitor) {
        while (cursor.next()) {
            if (wanted.test(cursor)) {
                visitor.accept(cursor);
            }
        }
    }
}
