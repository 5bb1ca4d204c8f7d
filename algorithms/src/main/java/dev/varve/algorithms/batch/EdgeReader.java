package dev.varve.algorithms.batch;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.state.replay.BatchScan;
import dev.varve.state.replay.NumberedGraph;
import dev.varve.state.segment.Region;

/** Reads regions of a batch of snapshots into lists. Threads may read different regions at once. */
final class EdgeReader {
    /** Beyond these, sums and quotients of weights could leave the range of a double. */
    private static final double LARGEST_WEIGHT = 1e280;

    private static final double SMALLEST_WEIGHT = 1e-280;

    private final NumberedGraph graph;
    private final BatchScan scan;
    private final boolean weighted;

    EdgeReader(NumberedGraph graph, Snapshots snapshots, boolean weighted) {
        this.graph = graph;
        this.weighted = weighted;
        scan = graph.scan(snapshots);
    }

    /** @throws BadInputException if weights count and a snapshot has a negative one */
    EdgeList read(Region region, ArcBudget budget) {
        EdgeList edges = new EdgeList(weighted, budget);
        scan.scan(region, (src, dst, label, lanes, weight) -> {
            if (weighted && weight != 0 && !(weight >= SMALLEST_WEIGHT && weight <= LARGEST_WEIGHT)) {
                throw refusal(src, dst, label, weight);
            }
            edges.add(src, dst, lanes, weight);
        });
        return edges;
    }

    /** See {@link BatchScan#presence}. */
    long[] presence() {
        return scan.presence();
    }

    private BadInputException refusal(int src, int dst, int label, double weight) {
        String labelled = graph.label(label).isEmpty() ? "" : " labelled " + quote(graph.label(label));
        return new BadInputException("the edge from " + quote(graph.id(src)) + " to " + quote(graph.id(dst)) + labelled
                + (weight < 0 ? " has the negative weight " : " has the extreme weight ") + weight
                + "; to ignore weights, run bfs in place of sssp, or pagerank without --weighted.");
    }
}
