package dev.varve.cypher.graph;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.SpanScan;
import dev.varve.state.internal.replay.VertexStates;
import dev.varve.state.internal.segment.Region;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The lanes in which each vertex is a node. The first few sets of vertices are looked up, and then all at once. Thread-safe. */
final class VertexPresence {
    private static final int MAX_LOOK_UPS = 4;
    private static final int PIECES = 256;

    private final NumberedGraph graph;
    private final Snapshots snapshots;
    /** Null unless relationships are contacts, whose ends are nodes even if they have since been removed. */
    private final @Nullable TileIndex contacts;

    private final Map<Integer, Long> known = new ConcurrentHashMap<>();
    private volatile long @Nullable [] all;

    VertexPresence(NumberedGraph graph, Snapshots snapshots, @Nullable TileIndex contacts) {
        this.graph = graph;
        this.snapshots = snapshots;
        this.contacts = contacts;
    }

    /** Whether {@link #of} is quick, and includes the ends of contacts. */
    boolean isComplete() {
        return all != null;
    }

    long of(int vertex, boolean amongFew, Limits limits) {
        long[] every = all;
        if (every != null) {
            return every[vertex];
        } else if (!amongFew || (known.size() >= MAX_LOOK_UPS && !known.containsKey(vertex))) {
            return readAll(limits)[vertex];
        }
        return known.computeIfAbsent(vertex, same -> {
            VertexStates states = new VertexStates(graph, snapshots, Region.setOf(vertex), false, edge -> {});
            return Lanes.matching(snapshots.size(), lane -> states.exists(vertex, lane));
        });
    }

    private synchronized long[] readAll(Limits limits) {
        long[] every = all;
        if (every == null) {
            SpanScan scan = graph.scan(snapshots, SpanScan.Arc.PAIR, false);
            graph.pieces(Region.ALL, PIECES).parallelStream().forEach(piece -> {
                limits.check();
                scan.scanMarkingEnds(piece, chunk -> {});
            });
            every = scan.presence().lanes(0, snapshots.size());
            for (int tile = 0; contacts != null && tile < contacts.count(); tile++) {
                limits.check();
                contacts.tile(tile).markEnds(every);
            }
            all = every;
        }
        return every;
    }
}
