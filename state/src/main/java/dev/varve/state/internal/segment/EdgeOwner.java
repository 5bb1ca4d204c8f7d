package dev.varve.state.internal.segment;

import dev.varve.schemas.Activity;
import dev.varve.schemas.IdOrder;

/** The vertex that an edge is stored under: its source or, in an undirected graph, the end with the smaller id. */
public final class EdgeOwner {
    private EdgeOwner() {}

    /** Whether the ends must be swapped. Vertex numbers are in id order; a negative {@code dst} means no edge. */
    public static boolean isTarget(boolean directed, int src, int dst) {
        return !directed && dst >= 0 && dst < src;
    }

    /** The id of the vertex whose version an activity changes. */
    public static String of(boolean directed, Activity activity) {
        boolean isTarget = !directed && activity.op().isEdge() && IdOrder.compare(activity.dst(), activity.src()) < 0;
        return isTarget ? activity.dst() : activity.src();
    }
}
