package dev.varve.state.query;

import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.ActivityFilter;
import dev.varve.state.internal.replay.MemoryBudget;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.ActivityCursor;
import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Counts the activities in a time range. They are read in edge order, so only the wanted counts stay in memory. */
record ActivityCounter(NumberedGraph graph, TimeRange range, Snapshots seenFrom) {
    private static final long BYTES_PER_COUNT = 48;
    private static final Comparator<Count> LARGEST_FIRST = Comparator.comparingLong(Count::count)
            .reversed()
            .thenComparingInt(Count::src)
            .thenComparingInt(Count::dst)
            .thenComparingInt(Count::label);

    /** A negative {@code dst} or {@code label} stands for none. */
    private record Count(int src, int dst, int label, long count) {}

    void churn(int top, MemoryBudget budget, Consumer<Tally> receiver) {
        budget.take((long) Long.BYTES * graph.vertexCount()
                + BYTES_PER_COUNT * (Math.min(top, graph.vertexCount()) + Math.min(top, graph.edgeBound())));
        long[] ofVertex = new long[graph.vertexCount()];
        PriorityQueue<Count> edges = new PriorityQueue<>(LARGEST_FIRST.reversed());
        count(true, op -> true, count -> {
            ofVertex[count.src] += count.count;
            if (count.dst >= 0) {
                ofVertex[count.dst] += count.dst == count.src ? 0 : count.count;
                keep(edges, count, top);
            }
        });
        PriorityQueue<Count> vertices = new PriorityQueue<>(LARGEST_FIRST.reversed());
        IntStream.range(0, ofVertex.length)
                .filter(vertex -> ofVertex[vertex] > 0)
                .forEach(vertex -> keep(vertices, new Count(vertex, -1, -1, ofVertex[vertex]), top));
        Stream.concat(vertices.stream().sorted(LARGEST_FIRST), edges.stream().sorted(LARGEST_FIRST))
                .map(this::named)
                .forEach(receiver);
    }

    void interactions(long minCount, Consumer<Tally> receiver) {
        count(false, op -> op == Op.ADD_EDGE, count -> {
            if (count.count >= minCount) {
                receiver.accept(named(count));
            }
        });
    }

    private void count(boolean byLabel, Predicate<Op> counted, Consumer<Count> receiver) {
        ActivityFilter filter = new ActivityFilter(graph, seenFrom, range.region());
        Count open = null;
        for (ActivityCursor cursor = filter.read(graph.segments(), range.region()); cursor.next(); ) {
            if (counted.test(cursor.op()) && filter.keeps(cursor)) {
                int label = byLabel && cursor.dst() >= 0 ? cursor.label() : -1;
                if (open != null && (open.src != cursor.src() || open.dst != cursor.dst() || open.label != label)) {
                    receiver.accept(open);
                    open = null;
                }
                open = new Count(cursor.src(), cursor.dst(), label, open == null ? 1 : open.count + 1);
            }
        }
        Optional.ofNullable(open).ifPresent(receiver);
    }

    private static void keep(PriorityQueue<Count> best, Count count, int top) {
        if (best.size() < top || (top > 0 && LARGEST_FIRST.compare(count, best.element()) < 0)) {
            best.add(count);
            if (best.size() > top) {
                best.remove();
            }
        }
    }

    private Tally named(Count count) {
        String dst = count.dst < 0 ? "" : graph.id(count.dst);
        return new Tally(graph.id(count.src), dst, count.label < 0 ? "" : graph.label(count.label), count.count);
    }
}
