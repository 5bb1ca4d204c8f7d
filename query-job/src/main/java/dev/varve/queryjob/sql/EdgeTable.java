package dev.varve.queryjob.sql;

import dev.varve.schemas.Snapshots;
import dev.varve.state.GraphView;
import dev.varve.state.replay.Lanes;
import dev.varve.state.replay.NumberedGraph;
import dev.varve.state.segment.Region;
import java.util.List;
import java.util.Set;

/** The edges of each snapshot, as {@code export} lists them. */
record EdgeTable() implements StoreTable {
    @Override
    public List<Field> fields() {
        return List.of(
                Field.AS_OF,
                new Field("src", Field.Type.TEXT),
                new Field("dst", Field.Type.TEXT),
                new Field("label", Field.Type.TEXT),
                new Field("weight", Field.Type.NUMBER));
    }

    @Override
    public Set<String> filteredIds() {
        return Set.of("src", "dst");
    }

    @Override
    public void read(GraphView view, Scan scan, int split, int splits, Rows rows) {
        NumberedGraph graph = view.numbered();
        Region region = scan.filters().narrow(StoreTable.sources(graph, split, splits), graph);
        boolean sources = scan.columns().contains("src");
        boolean targets = scan.columns().contains("dst");
        scan.snapshots(view).ifPresent(snapshots -> {
            for (int first = 0; first < snapshots.size(); first += Lanes.MOST) {
                Snapshots batch = snapshots.batch(first, Lanes.MOST);
                graph.scan(batch).scan(region, (src, dst, label, lanes, weight) -> {
                    for (long left = lanes; left != 0; left &= left - 1) {
                        rows.accept(
                                batch.time(Long.numberOfTrailingZeros(left)),
                                sources ? graph.id(src) : "",
                                targets ? graph.id(dst) : "",
                                graph.label(label),
                                weight);
                    }
                });
            }
        });
    }
}
