package dev.varve.state.internal.replay;

import dev.varve.schemas.Op;
import dev.varve.state.internal.segment.ActivityChunk;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.ReadNeeds;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.view.EdgeRules;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Replays a region into chunks of intervals. Where each edge's state follows from its own activities alone, a loop without
 * unpredictable branches does what {@link EdgeReplay} does. Other replays are only collected into chunks.
 */
final class ChunkReplay implements ReplayListener {
    private static final int ADD = Op.ADD_EDGE.ordinal();
    private static final int UPDATE = Op.UPDATE_EDGE.ordinal();
    private static final long ONE = Double.doubleToRawLongBits(1);
    private static final long NAN = Double.doubleToRawLongBits(Double.NaN);

    private final ChunkListener sink;
    private final IntervalChunk intervals = new IntervalChunk();

    // The state of the edge whose next activity starts the chunk. Live is 1 or 0, and the weight is in raw bits.
    private long live;
    private long addedAt;
    private long weight;

    ChunkReplay(ChunkListener sink) {
        this.sink = sink;
    }

    /** For a history without removals of vertices, and rules that do not {@link EdgeRules#needsState need state}. */
    void replayPlain(History history, Region region, EdgeRules rules, ReadNeeds needs) {
        if (region.withVertexOperations()) {
            history.replay(region.vertexOperations(), EdgeRules.ALL, this);
        }
        Region edges = region.withoutVertexOperations();
        Predicate<ActivityChunk> filler = rules.keepsAll()
                ? history.segments().readChunks(edges, needs)::fill
                : filtering(history.segments().read(edges.withColumns(rules.columns())), rules);
        ActivityChunk chunk = new ActivityChunk();
        while (filler.test(chunk)) {
            replay(chunk, chunk.size - 1, needs.weights());
            chunk.keepLast();
        }
        chunk.src[chunk.size] = -1;
        replay(chunk, chunk.size, needs.weights());
    }

    @Override
    public void edge(EdgeInterval interval) {
        intervals.add(interval);
        if (intervals.size == IntervalChunk.CAPACITY) {
            flush();
        }
    }

    @Override
    public void leftOut(EdgeInterval interval) {
        sink.leftOut(interval);
    }

    @Override
    public void exists(int vertex, ActivityCursor addition, @Nullable OrderKey removal) {
        sink.exists(vertex, addition, removal);
    }

    /** Passes on the intervals that {@link #edge} has collected. */
    void flush() {
        sink.edges(intervals, false);
        intervals.size = 0;
    }

    private static Predicate<ActivityChunk> filtering(ActivityCursor cursor, EdgeRules rules) {
        return chunk -> {
            while (!chunk.isFull()) {
                if (!cursor.next()) {
                    return false;
                } else if (rules.keeps(cursor)) {
                    chunk.add(cursor);
                }
            }
            return true;
        };
    }

    private void replay(ActivityChunk chunk, int count, boolean weighted) {
        intervals.size = apply(chunk, count, weighted);
        sink.edges(intervals, true);
        intervals.size = 0;
    }

    /** Applies the first activities, each of which has another after it, and returns the number of intervals. */
    private int apply(ActivityChunk in, int count, boolean weighted) {
        IntervalChunk out = intervals;
        long isLive = live;
        long added = addedAt;
        long bits = weight;
        int size = 0;
        for (int i = 0; i < count; i++) {
            if (weighted) {
                long given = Double.doubleToRawLongBits(in.weight[i]);
                bits = choose(isZero(given ^ NAN), choose(isLive, bits, ONE), given);
                out.weight[size] = Double.longBitsToDouble(bits);
            }
            long adds = isZero(in.op[i] ^ ADD);
            long same =
                    isZero((in.src[i] ^ in.src[i + 1]) | (in.dst[i] ^ in.dst[i + 1]) | (in.label[i] ^ in.label[i + 1]));
            isLive = adds | (isLive & isZero(in.op[i] ^ UPDATE));
            added = choose(adds, in.time[i], added);
            out.src[size] = in.src[i];
            out.dst[size] = in.dst[i];
            out.label[size] = in.label[i];
            out.from[size] = in.time[i];
            out.until[size] = choose(same, in.time[i + 1], EdgeInterval.OPEN);
            out.addedAt[size] = added;
            size += (int) isLive;
            isLive &= same;
        }
        live = isLive;
        addedAt = added;
        weight = bits;
        return size;
    }

    /** 1 or 0. */
    private static long isZero(long value) {
        return ~(value | -value) >>> 63;
    }

    private static long choose(long condition, long ifOne, long ifZero) {
        return ifZero ^ ((ifOne ^ ifZero) & -condition);
    }
}
