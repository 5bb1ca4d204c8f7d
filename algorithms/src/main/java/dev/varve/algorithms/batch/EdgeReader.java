package dev.varve.algorithms.batch;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.ActivityFilter;
import dev.varve.state.internal.replay.BatchScan;
import dev.varve.state.internal.replay.NarrowedHistory;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.Region;

/** Reads regions of a batch of snapshots into lists. Threads may read different regions at once. */
record EdgeReader(NumberedGraph graph, Snapshots snapshots, ArcLayout layout, BatchScan scan) {
    // Outside these bounds, sums and quotients of weights could leave the range of a double.
    private static final double MAX_WEIGHT = 1e280;
    private static final double MIN_WEIGHT = 1e-280;

    EdgeReader(NumberedGraph graph, Snapshots snapshots, ArcLayout layout) {
        this(graph, snapshots, layout, graph.scan(snapshots));
    }

    /** @throws BadInputException if the layout refuses a weight that a snapshot has */
    EdgeList read(Region region, ArcBudget budget) {
        EdgeList edges = new EdgeList(layout.detail() != ArcLayout.Detail.NONE, budget);
        if (layout.isHistory()) {
            // This scan only records which vertices exist in each snapshot.
            scan.scan(region, (src, dst, label, lanes, weight) -> {});
            readHistory(region, edges);
            return edges;
        }
        boolean checked = layout.detail() == ArcLayout.Detail.WEIGHTS;
        scan.scan(region, (src, dst, label, lanes, weight) -> {
            if (checked && !isSafe(weight)) {
                throw refusal(src, dst, label, weight);
            }
            edges.add(src, dst, lanes, weight);
        });
        return edges;
    }

    static boolean isSafe(double weight) {
        return weight == 0 || (weight >= MIN_WEIGHT && weight <= MAX_WEIGHT);
    }

    private void readHistory(Region region, EdgeList edges) {
        long opening = snapshots.earliestWindowStart(0);
        ActivityFilter filter = new ActivityFilter(graph, snapshots, region);
        NarrowedHistory whole = graph.wholeHistory(snapshots.view());
        whole.history().replay(region.upTo(snapshots.last()), whole.rules(), interval -> {
            if (layout.detail() == ArcLayout.Detail.LIFETIMES) {
                // The lanes all agree, since a batch has only one if the view filters by state.
                if (interval.until > opening && filter.passing(interval, 1) != 0) {
                    edges.add(interval.src, interval.dst, interval.until, TimeEncoding.encode(interval.from));
                }
            } else if (interval.from == interval.addedAt) {
                long lanes = filter.passing(interval, scan.covering(interval.from));
                if (lanes != 0) {
                    edges.add(interval.src, interval.dst, lanes, TimeEncoding.encode(interval.from));
                }
            }
        });
    }

    private BadInputException refusal(int src, int dst, int label, double weight) {
        String labelled = graph.label(label).isEmpty() ? "" : " labelled " + quote(graph.label(label));
        return BadInputException.of(
                "the edge from %s to %s%s has the %s weight %s; to ignore weights, run bfs in place of sssp, or leave out %s.",
                quote(graph.id(src)),
                quote(graph.id(dst)),
                labelled,
                weight < 0 ? "negative" : "extreme",
                weight,
                Message.of(snapshots.view().weightBy() == null ? "{weighted}" : "{weighted} and {weight-by}"));
    }
}
