package dev.varve.state.internal.replay;

import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import org.jspecify.annotations.Nullable;

/** Receives what a replay finds, by source, target, label and time. */
public interface ReplayListener {
    void edge(EdgeInterval interval);

    /** Reports an interval in which a view leaves the edge out. In a window, it still makes its ends exist. */
    default void leftOut(EdgeInterval interval) {}

    /** Reports that adding the vertex, or one of its edges, makes it exist until {@code removal}, if that is set. */
    default void exists(int vertex, ActivityCursor addition, @Nullable OrderKey removal) {}
}
