package dev.varve.queryjob.sql;

import dev.varve.formats.write.JsonCell;
import dev.varve.schemas.Snapshots;
import dev.varve.state.GraphView;
import dev.varve.state.query.TimeRange;
import dev.varve.state.replay.NumberedGraph;
import dev.varve.state.segment.ActivityCursor;
import dev.varve.state.segment.Region;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/** The activities that the chosen snapshots see, each once, as {@code query changes} lists them. */
record ActivityTable() implements StoreTable {
    @Override
    public List<Field> fields() {
        return List.of(
                new Field("time", Field.Type.TIME),
                new Field("op", Field.Type.TEXT),
                new Field("src", Field.Type.TEXT),
                new Field("dst", Field.Type.TEXT),
                new Field("label", Field.Type.TEXT),
                new Field("weight", Field.Type.NUMBER),
                new Field("properties", Field.Type.TEXT),
                new Field("seq", Field.Type.WHOLE));
    }

    @Override
    public Set<String> filteredIds() {
        return Set.of("src", "dst");
    }

    @Override
    public void read(GraphView view, Scan scan, int split, int splits, Rows rows) {
        NumberedGraph graph = view.numbered();
        Region region = scan.filters().narrow(StoreTable.sources(graph, split, splits), graph);
        IntPredicate labels = graph.labelsOf(scan.options().when().narrowed(Snapshots.at(0), view));
        boolean properties = scan.columns().contains("properties");
        for (TimeRange range : scan.options().when().joinedRanges(view)) {
            Region part = region.between(
                    Math.max(range.from(), scan.filters().from()),
                    Math.min(range.to(), scan.filters().to()));
            for (ActivityCursor cursor = graph.segments().read(properties ? part.andProperties() : part);
                    cursor.next(); ) {
                boolean edge = cursor.dst() >= 0;
                if (!edge || labels.test(cursor.label())) {
                    rows.accept(
                            cursor.time(),
                            cursor.op().toString(),
                            graph.id(cursor.src()),
                            edge ? graph.id(cursor.dst()) : null,
                            edge ? graph.label(cursor.label()) : null,
                            Double.isNaN(cursor.weight()) ? null : cursor.weight(),
                            properties ? JsonCell.of(cursor.properties()).json() : "",
                            cursor.turn().seq());
                }
            }
        }
    }
}
