package dev.varve.state.internal.group;

import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.RowSorter;
import dev.varve.state.internal.segment.SegmentSummary;
import dev.varve.state.internal.segment.Segments;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Statistics from one pass over a group's activities. They take a few numbers per vertex, and none per edge. */
final class GroupStatistics {
    private static final int SAMPLED_TIMES = 1 << 14;
    private static final int SAMPLED_EDGES = 1 << 18;
    private static final int MAX_LEVELS = 6;

    final BitSet vertices = new BitSet();
    final BitSet labels = new BitSet();
    /** How many activities have each vertex as their target. */
    final int[] load;

    long activities;

    private final Segments history;
    private final Region region;
    private final int[] shingles;
    private final LongArrayList times = new LongArrayList();
    /** The distinct edges of a sample of the sources, each packed as source and target. */
    private final LongArrayList edges = new LongArrayList();

    private long edgeCount;

    GroupStatistics(Segments history, Region region) {
        this.history = history;
        this.region = region;
        load = new int[history.vertices().size()];
        shingles = new int[load.length];
        long samplingStep = history.total(SegmentSummary::edges) / SAMPLED_EDGES + 1;
        SplittableRandom random = new SplittableRandom(1);
        long previous = -1;
        for (ActivityCursor cursor = history.read(region); cursor.next(); activities++) {
            cursor.markNames(vertices, labels);
            sample(cursor.time(), random);
            long edge = (long) cursor.src() << 32 | cursor.dst();
            if (cursor.dst() >= 0) {
                int hash = hash(cursor.src());

                shingles[cursor.dst()] = load[cursor.dst()] == 0 ? hash : Math.min(hash, shingles[cursor.dst()]);
                load[cursor.dst()] += load[cursor.dst()] < Integer.MAX_VALUE ? 1 : 0;
                edgeCount += edge == previous ? 0 : 1;
                if (edge != previous && hash % samplingStep == 0 && edges.size() < 4 * SAMPLED_EDGES) {
                    edges.add(edge);
                }
                previous = edge;
            }
        }
        times.sort(null);
    }

    /** Distinct times that cut the activities into about {@code parts} equal parts. Each has an activity after it. */
    long[] cuts(int parts) {
        long last = times.isEmpty() ? 0 : times.getLong(times.size() - 1);
        return IntStream.range(1, times.isEmpty() ? 0 : parts)
                .mapToLong(i -> times.getLong((int) ((long) i * times.size() / parts)))
                .filter(time -> time < last)
                .distinct()
                .toArray();
    }

    /** About how many activities there are up to a time. */
    double upTo(long time) {
        long sampled = times.longStream().filter(each -> each <= time).count();
        return (double) sampled * (double) activities / Math.max(1, times.size());
    }

    /** The targets in the given order; null for id order. */
    int @Nullable [] targets(VertexOrder order) {
        return switch (order) {
            case ID -> null;
            case DEGREE -> byDegree();
            case SHINGLE -> RowSorter.sort(byDegree(), shingles);
            case BFS -> RowSorter.sort(byDegree(), discovery());
            case BEST -> best();
        };
    }

    private int @Nullable [] best() {
        int[] best = null;
        double fewest = bits(null);
        for (VertexOrder order : List.of(VertexOrder.DEGREE, VertexOrder.SHINGLE, VertexOrder.BFS)) {
            int[] targets = targets(order);
            double bits = bits(targets);
            if (bits < fewest) {
                fewest = bits;
                best = targets;
            }
        }
        return best;
    }

    /** Estimates the bits that an order's gaps and its table take. */
    private double bits(int @Nullable [] targets) {
        int[] places = new int[load.length];
        int[] inOrder = targets == null ? vertices.stream().toArray() : targets;
        double table = 0;
        for (int place = 0; place < inOrder.length; place++) {
            places[inOrder[place]] = place;
            table += targets == null || place == 0 ? 0 : 3 + log2(Math.abs(inOrder[place] - inOrder[place - 1]));
        }
        long[] sorted = edges.longStream()
                .map(edge -> edge >>> 32 << 32 | places[(int) edge])
                .sorted()
                .toArray();
        double gaps = 0;
        for (int i = 0; i < sorted.length; i++) {
            boolean sameSource = i > 0 && sorted[i] >> 32 == sorted[i - 1] >> 32;
            gaps += log2(sameSource ? (int) (sorted[i] - sorted[i - 1]) : (int) sorted[i] + 1);
        }
        return table + gaps * (double) edgeCount / Math.max(1, sorted.length);
    }

    private int[] byDegree() {
        return RowSorter.sort(
                vertices.stream().filter(vertex -> load[vertex] > 0).toArray(),
                Arrays.stream(load).map(count -> -count).toArray());
    }

    /** Each vertex's rank in a breadth-first search. A level costs a pass over the edges, so the depth is limited. */
    private int[] discovery() {
        int[] found = new int[load.length];
        Arrays.fill(found, Integer.MAX_VALUE);
        BitSet level = Region.setOf(Arrays.stream(byDegree()).limit(1).toArray());
        level.stream().forEach(start -> found[start] = 0);
        int count = 1;
        for (int depth = 0; depth < MAX_LEVELS && !level.isEmpty(); depth++) {
            BitSet next = new BitSet();
            for (ActivityCursor cursor = history.read(region.sources(level)); cursor.next(); ) {
                if (cursor.dst() >= 0 && found[cursor.dst()] == Integer.MAX_VALUE) {
                    found[cursor.dst()] = count++;
                    next.set(cursor.dst());
                }
            }
            level = next;
        }
        return found;
    }

    /** Reservoir sampling. */
    private void sample(long time, SplittableRandom random) {
        if (times.size() < SAMPLED_TIMES) {
            times.add(time);
        } else {
            long place = (long) (random.nextDouble() * (double) (activities + 1));
            if (place < SAMPLED_TIMES) {
                times.set((int) place, time);
            }
        }
    }

    private static int hash(int vertex) {
        return HashCommon.murmurHash3(vertex + 1) >>> 1;
    }

    private static double log2(int value) {
        return Math.log(value) / Math.log(2);
    }
}
