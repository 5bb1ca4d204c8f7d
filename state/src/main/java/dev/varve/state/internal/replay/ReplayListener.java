package dev.varve.state.internal.replay;

import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import org.jspecify.annotations.Nullable;

/** Receives what a replay finds, by source, target, label and time. */
public interface ReplayListener {
    void edge(EdgeInterval interval);

    /**
     * An addition of a vertex, or of an edge at it, makes the vertex exist.
     *
     * @param removal the vertex's next, if there is one
     */
    default void exists(int vertex, ActivityCursor addition, @Nullable OrderKey removal) {}
}
