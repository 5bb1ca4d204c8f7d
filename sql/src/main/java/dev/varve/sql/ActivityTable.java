package dev.varve.sql;

import dev.varve.formats.write.JsonCell;
import dev.varve.queries.catalog.Column;
import dev.varve.queries.catalog.LogQueries;
import dev.varve.queries.catalog.RowConsumer;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.ActivityFilter;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.store.StoreView;
import dev.varve.state.query.TimeRange;
import java.util.List;

/** The activities that the chosen snapshots see, each once, as {@code query changes} lists them. */
record ActivityTable() implements StoreTable {
    @Override
    public List<Column> fields() {
        return Column.listOf(LogQueries.ACTIVITY_COLUMNS);
    }

    @Override
    public void read(StoreView view, Scan scan, int split, int splits, RowConsumer rows) {
        NumberedGraph graph = view.numbered();
        Region region = scan.filters().narrow(StoreTable.sources(graph, split, splits), graph);
        Snapshots ends = scan.options().when(view).ends();
        boolean properties = scan.columns().contains("properties");
        for (TimeRange range : scan.options().when(view).joinedRanges()) {
            long from = Math.max(range.from(), scan.filters().from());
            Region part =
                    region.between(from, Math.min(range.to(), scan.filters().to()));
            ActivityFilter filter = new ActivityFilter(graph, ends, part);
            ActivityCursor cursor = filter.read(graph.segments(), properties ? part.andProperties() : part);
            while (cursor.next()) {
                boolean edge = cursor.dst() >= 0;
                if (filter.keeps(cursor)) {
                    String src = graph.id(cursor.src());
                    String dst = edge ? graph.id(cursor.dst()) : null;
                    String label = cursor.label() >= 0 ? graph.label(cursor.label()) : null;
                    Double weight = Double.isNaN(cursor.weight()) ? null : cursor.weight();
                    String json = properties ? JsonCell.of(cursor.properties()).json() : "";
                    long seq = cursor.orderKey().seq();
                    rows.accept(cursor.time(), cursor.op().toString(), src, dst, label, weight, json, seq);
                }
            }
        }
    }
}
