package dev.varve.state.replay;

import dev.varve.state.segment.ActivityCursor;
import dev.varve.state.segment.Turn;
import org.jspecify.annotations.Nullable;

/** Receives what a replay finds, by source, target, label and time. */
public interface LifeSink {
    void edge(EdgeLife life);

    /**
     * An addition of a vertex, or of an edge at it, makes the vertex exist.
     *
     * @param removal the vertex's next, if there is one
     */
    default void exists(int vertex, ActivityCursor addition, @Nullable Turn removal) {}
}
