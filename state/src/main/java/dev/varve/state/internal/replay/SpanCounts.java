package dev.varve.state.internal.replay;

import java.util.List;

/** Counts spans by their first and last snapshots. All spans must be added before the first question. */
public final class SpanCounts {
    // By snapshot, how many spans start and stop there; after the first question, there or earlier.
    private final long[] starts;
    private final long[] stops;
    private boolean accumulated;

    public SpanCounts(int snapshots) {
        starts = new long[snapshots + 1];
        stops = new long[snapshots + 1];
    }

    /** @param parts at least one, for the same snapshots */
    public static SpanCounts sum(List<SpanCounts> parts) {
        SpanCounts sum = new SpanCounts(parts.get(0).snapshots());
        for (SpanCounts part : parts) {
            part.accumulate();
            for (int i = 0; i < sum.starts.length; i++) {
                sum.starts[i] += part.starts[i];
                sum.stops[i] += part.stops[i];
            }
        }
        sum.accumulated = true;
        return sum;
    }

    public void add(SpanChunk chunk) {
        for (int i = 0; i < chunk.size; i++) {
            starts[Spans.first(chunk.span[i])]++;
            stops[Spans.stop(chunk.span[i])]++;
        }
    }

    /** Adds spans that include every snapshot. */
    public void addEverywhere(long count) {
        starts[0] += count;
        stops[snapshots()] += count;
    }

    /** The counts for the snapshots from one on. */
    public SpanCounts from(int first) {
        accumulate();
        SpanCounts rest = new SpanCounts(snapshots() - first);
        for (int i = 0; i < rest.starts.length; i++) {
            rest.starts[i] = starts[first + i] - stops[first];
            rest.stops[i] = stops[first + i] - stops[first];
        }
        rest.accumulated = true;
        return rest;
    }

    public int snapshots() {
        return starts.length - 1;
    }

    /** How many spans include any of the snapshots in {@code [from, to)}. */
    public long overlapping(int from, int to) {
        accumulate();
        return starts[to - 1] - stops[from];
    }

    /** The first of the {@code count} consecutive snapshots that most spans overlap. */
    public int busiest(int count) {
        int best = 0;
        for (int i = 1; i + count <= snapshots(); i++) {
            best = overlapping(i, i + count) > overlapping(best, best + count) ? i : best;
        }
        return best;
    }

    /** How many spans start or stop between two of the snapshots in {@code [from, to)}. */
    public long changes(int from, int to) {
        accumulate();
        return starts[to - 1] - starts[from] + stops[to - 1] - stops[from];
    }

    /** How many of those {@link #changes} are stops. */
    public long endings(int from, int to) {
        accumulate();
        return stops[to - 1] - stops[from];
    }

    private void accumulate() {
        for (int i = 1; !accumulated && i < starts.length; i++) {
            starts[i] += starts[i - 1];
            stops[i] += stops[i - 1];
        }
        accumulated = true;
    }
}
