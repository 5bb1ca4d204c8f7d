package dev.varve.sql;

import dev.varve.algorithms.kernel.LaneInts;
import dev.varve.formats.write.JsonCell;
import dev.varve.queries.catalog.Column;
import dev.varve.queries.catalog.RowConsumer;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.BatchScan;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.VertexReplay;
import dev.varve.state.internal.replay.VertexStates;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.RowSorter;
import dev.varve.state.internal.store.StoreView;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The vertices of each snapshot, with their properties and labels, and their degrees as the algorithm {@code degree} counts them. */
record VertexTable() implements StoreTable {
    /** The maximum number of in-degrees, and of out-degrees, that a task holds at once. */
    private static final int MAX_COUNTS = 1 << 24;

    @Override
    public List<Column> fields() {
        return Column.listOf(
                "as_of:time,vertex,out_degree:integer,in_degree:integer,degree:integer,properties:properties,labels:labels");
    }

    @Override
    public void read(StoreView view, Scan scan, int split, int splits, RowConsumer rows) {
        NumberedGraph graph = view.numbered();
        Region own = StoreTable.sources(graph, split, splits);
        BitSet wanted = new BitSet();
        wanted.set(own.srcFrom(), own.srcTo());
        scan.filters().vertices(Column.VERTEX.name(), graph).ifPresent(wanted::and);
        int lanes = Math.max(1, Math.min(Lanes.MAX_LANES, MAX_COUNTS / Math.max(1, wanted.cardinality())));
        boolean withState =
                scan.columns().contains("properties") || scan.columns().contains("labels");
        scan.snapshots(view).filter(any -> !wanted.isEmpty()).ifPresent(snapshots -> {
            for (int first = 0; first < snapshots.size(); first += lanes) {
                read(graph, snapshots.batch(first, lanes), wanted, withState, rows);
            }
        });
    }

    /** Reads only the edges that start or end at a wanted vertex. */
    private static void read(NumberedGraph graph, Snapshots batch, BitSet wanted, boolean withState, RowConsumer rows) {
        int[] vertices = wanted.stream().toArray();
        Int2IntOpenHashMap places = new Int2IntOpenHashMap(vertices, RowSorter.identity(vertices.length));
        LaneInts out = new LaneInts(0, vertices.length, batch.size());
        LaneInts in = graph.directed() ? new LaneInts(0, vertices.length, batch.size()) : out;
        BatchScan scan = graph.scan(batch);
        scan.scanPairs(Region.ALL.sources(wanted), (src, dst, lanes, weight) -> out.increment(places.get(src), lanes));
        scan.scanPairs(
                Region.ALL.targets(wanted),
                (src, dst, lanes, weight) -> in.increment(places.get(dst), graph.directed() || src != dst ? lanes : 0));
        Map<Integer, VertexReplay.Interval> states = new HashMap<>();
        if (withState) {
            new VertexStates(graph, batch, wanted, false, lifetime -> {})
                    .forEachWithState((state, lane) -> states.put(out.at(places.get(state.vertex())) + lane, state));
        }
        long[] presence = scan.presence();
        for (int place = 0; place < vertices.length; place++) {
            for (long left = presence[vertices[place]]; left != 0; left &= left - 1) {
                int lane = Long.numberOfTrailingZeros(left);
                long leaving = out.get(place, lane);
                long arriving = in.get(place, lane);
                long degree = graph.directed() ? leaving + arriving : leaving;
                VertexReplay.Interval state = states.get(out.at(place) + lane);
                String properties =
                        state == null ? "{}" : JsonCell.of(state.properties()).json();
                String labels =
                        state == null ? "[]" : JsonCell.of(state.labels()).json();
                rows.accept(batch.time(lane), graph.id(vertices[place]), leaving, arriving, degree, properties, labels);
            }
        }
    }
}
