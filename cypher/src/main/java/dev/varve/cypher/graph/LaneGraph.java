package dev.varve.cypher.graph;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.Tiling;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/** The union of up to 64 snapshots, in which each node and relationship has the mask of the lanes that hold it. Thread-safe. */
public final class LaneGraph {
    private final NumberedGraph graph;
    private final Snapshots snapshots;
    private final boolean contacts;
    private final Statistics statistics;
    private final Tiling tiling;
    private final TileReader reader;
    private final TileIndex out;
    private final TileIndex in;
    private final VertexVersions versions;
    private final VertexPresence presence;
    /** By the ordinal of their detail. */
    private final AtomicReferenceArray<TileIndex> details =
            new AtomicReferenceArray<>(TileReader.Detail.values().length);

    private LaneGraph(NumberedGraph graph, Snapshots snapshots, boolean contacts, Statistics statistics) {
        this.graph = graph;
        this.snapshots = snapshots;
        this.contacts = contacts;
        this.statistics = statistics;
        tiling = (contacts
                        ? graph.segments()
                        : graph.history(snapshots).history().segments())
                .tiling(snapshots.last());
        reader = new TileReader(graph, snapshots, contacts);
        out = new TileIndex(tiling, graph.vertexCount(), true, reader, TileReader.Detail.STRUCTURE);
        in = new TileIndex(tiling, graph.vertexCount(), false, reader, TileReader.Detail.STRUCTURE);
        versions = new VertexVersions(graph, snapshots, statistics.hasVertexState());
        presence = new VertexPresence(graph, snapshots, contacts ? out : null);
    }

    /** Queries on the same snapshots share what has been read. */
    public static LaneGraph of(NumberedGraph graph, Snapshots batch, boolean contacts) {
        List<Long> starts =
                IntStream.range(0, batch.size()).mapToObj(batch::windowStart).toList();
        Statistics statistics = Statistics.of(graph);
        Object key = List.of(batch.times().boxed().toList(), starts, batch.view(), contacts);
        return graph.derived(key, LaneGraph.class, () -> new LaneGraph(graph, batch, contacts, statistics));
    }

    public Snapshots snapshots() {
        return snapshots;
    }

    public int laneCount() {
        return snapshots.size();
    }

    public boolean hasContacts() {
        return contacts;
    }

    public Statistics statistics() {
        return statistics;
    }

    public int vertexCount() {
        return graph.vertexCount();
    }

    public String id(int vertex) {
        return graph.id(vertex);
    }

    public String label(int label) {
        return graph.label(label);
    }

    public VertexVersions versions() {
        return versions;
    }

    /** A vertex's relationships in order of neighbour. */
    public void find(int vertex, boolean outwards, Adjacency into) {
        (outwards ? out : in).find(vertex, into);
    }

    /** A vertex's contacts from one time to another, both included, in order of time. */
    public void findBetween(int vertex, boolean outwards, long first, long last, Adjacency into) {
        find(vertex, outwards, into);
        into.tile = into.tile.byTime();
        into.keepTimes(first, last);
    }

    /** The versions of a relationship, with their weights and times. A contact has one. */
    public void findVersions(Relationship wanted, boolean withProperties, Adjacency into) {
        details(
                        withProperties && statistics.hasEdgeProperties()
                                ? TileReader.Detail.PROPERTIES
                                : TileReader.Detail.WEIGHTS_AND_TIMES)
                .find(wanted.src(), into);
        into.keepNeighbor(wanted.dst());
        EdgeTile tile = into.tile;
        int low = into.from;
        for (int high = into.to; low < high; ) {
            int middle = (low + high) >>> 1;
            int order = tile.label[middle] != wanted.label()
                    ? tile.label[middle] - wanted.label()
                    : Long.compare(tile.contactTime(middle), wanted.time());
            if (order < 0 || (order == 0 && tile.ordinal(middle) < wanted.ordinal())) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        into.from = low;
    }

    /**
     * Those of some lanes in which a vertex is a node.
     *
     * @param amongFew whether few other vertices will be asked about
     */
    public long presence(int vertex, long lanes, boolean amongFew, Limits limits) {
        if (!amongFew || presence.isComplete()) {
            return lanes & presence.of(vertex, false, limits);
        }
        long found = lanesOfEdges(vertex, true, limits);
        if (contacts && (lanes & ~found) != 0) {
            found |= lanesOfEdges(vertex, false, limits);
        }
        return (lanes & ~found) == 0 ? lanes : lanes & (found | presence.of(vertex, true, limits));
    }

    private long lanesOfEdges(int vertex, boolean outwards, Limits limits) {
        Adjacency edges = new Adjacency(limits);
        find(vertex, outwards, edges);
        long lanes = 0;
        for (int i = edges.from; i < edges.to; i++) {
            lanes |= edges.tile.lanes[i];
        }
        return lanes;
    }

    private TileIndex details(TileReader.Detail detail) {
        TileIndex known = details.get(detail.ordinal());
        if (known == null) {
            details.compareAndSet(
                    detail.ordinal(), null, new TileIndex(tiling, graph.vertexCount(), true, reader, detail));
            known = details.get(detail.ordinal());
        }
        return known;
    }
}
