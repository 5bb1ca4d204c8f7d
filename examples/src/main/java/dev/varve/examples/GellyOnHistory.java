package dev.varve.examples;

import dev.varve.queryjob.gelly.GellyGraphs;
import dev.varve.schemas.Snapshots;
import dev.varve.state.GraphView;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.graph.asm.simple.undirected.Simplify;
import org.apache.flink.graph.library.clustering.undirected.TriangleListing;

/** Gelly programs on a graph's past. */
@SuppressWarnings("deprecation") // Gelly is built on the DataSet API.
public final class GellyOnHistory {
    private GellyOnHistory() {}

    /** Counts one snapshot's triangles with Gelly's own algorithm. */
    public static long triangles(ExecutionEnvironment flink, GraphView graph, long time) throws Exception {
        return GellyGraphs.snapshot(flink, graph, Snapshots.at(time))
                .run(new Simplify<>(false))
                .run(new TriangleListing<>())
                .count();
    }

    /** Counts the arcs that are in every one of the snapshots. */
    public static long lastingArcs(ExecutionEnvironment flink, GraphView graph, Snapshots snapshots) throws Exception {
        int count = snapshots.size();
        return GellyGraphs.batch(flink, graph, snapshots)
                .filterOnEdges(edge -> Long.bitCount(edge.getValue()) == count)
                .numberOfEdges();
    }
}
