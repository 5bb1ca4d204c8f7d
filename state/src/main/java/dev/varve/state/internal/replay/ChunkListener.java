package dev.varve.state.internal.replay;

import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import org.jspecify.annotations.Nullable;

/** Receives what a replay finds, with the edges' intervals in chunks. See {@link ReplayListener}. */
interface ChunkListener {
    /**
     * @param impliesEnds whether the ends of each interval exist for good from its start, in place of calls to {@link #exists}
     */
    void edges(IntervalChunk intervals, boolean impliesEnds);

    default void leftOut(EdgeInterval interval) {}

    default void exists(int vertex, ActivityCursor addition, @Nullable OrderKey removal) {}
}
