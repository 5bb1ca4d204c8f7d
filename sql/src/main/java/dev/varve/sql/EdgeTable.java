package dev.varve.sql;

import dev.varve.formats.write.JsonCell;
import dev.varve.queries.catalog.Column;
import dev.varve.queries.catalog.RowConsumer;
import dev.varve.queries.catalog.SummaryQueries;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.store.StoreView;
import dev.varve.state.internal.view.Windows;
import java.util.List;

/** The edges of each snapshot, as {@code export} lists them, and their properties. */
record EdgeTable() implements StoreTable {
    @Override
    public List<Column> fields() {
        return Column.listOf(SummaryQueries.EDGE_COLUMNS + ",properties:properties");
    }

    @Override
    public void read(StoreView view, Scan scan, int split, int splits, RowConsumer rows) {
        NumberedGraph graph = view.numbered();
        Region region = scan.filters().narrow(StoreTable.sources(graph, split, splits), graph);
        boolean sources = scan.columns().contains("src");
        boolean targets = scan.columns().contains("dst");
        scan.snapshots(view).ifPresent(snapshots -> {
            if (scan.columns().contains("properties")) {
                readWithProperties(graph, snapshots, region, rows);
                return;
            }
            for (int first = 0; first < snapshots.size(); first += Lanes.MAX_LANES) {
                Snapshots batch = snapshots.batch(first, Lanes.MAX_LANES);
                graph.scan(batch).scan(region, (src, dst, label, lanes, weight) -> {
                    for (long left = lanes; left != 0; left &= left - 1) {
                        long time = batch.time(Long.numberOfTrailingZeros(left));
                        rows.accept(
                                time,
                                sources ? graph.id(src) : "",
                                targets ? graph.id(dst) : "",
                                graph.label(label),
                                weight,
                                "");
                    }
                });
            }
        });
    }

    private static void readWithProperties(NumberedGraph graph, Snapshots snapshots, Region region, RowConsumer rows) {
        graph.history(snapshots)
                .replay(
                        region.upTo(snapshots.last()).andProperties(),
                        Windows.at(snapshots),
                        edge -> edge.forEachSnapshot(
                                snapshots,
                                i -> rows.accept(
                                        snapshots.time(i),
                                        graph.id(edge.src),
                                        graph.id(edge.dst),
                                        graph.label(edge.label),
                                        edge.weight,
                                        JsonCell.of(edge.properties).json())));
    }
}
