package dev.varve.cypher.graph;

import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.GraphSchema;
import dev.varve.state.internal.segment.PropertyIndex;
import dev.varve.state.internal.segment.SchemaEntry.Kind;
import dev.varve.state.internal.segment.SegmentSummary;
import java.util.BitSet;
import java.util.Set;

/** What the store's indexes say about a commit, without reading its activities. The figures cover all of its history. */
public final class Statistics {
    private final NumberedGraph graph;
    private final GraphSchema schema;
    private final Set<String> vertexProperties;
    private final Set<String> edgeProperties;

    private Statistics(NumberedGraph graph) {
        this.graph = graph;
        schema = graph.segments().schema();
        vertexProperties = Set.copyOf(schema.names(Kind.VERTEX_PROPERTY));
        edgeProperties = Set.copyOf(schema.names(Kind.EDGE_PROPERTY));
    }

    public static Statistics of(NumberedGraph graph) {
        return graph.derived(Statistics.class, Statistics.class, () -> new Statistics(graph));
    }

    public GraphSchema schema() {
        return schema;
    }

    public boolean directed() {
        return graph.directed();
    }

    public int vertices() {
        return graph.vertexCount();
    }

    public long activities() {
        return graph.segments().total(SegmentSummary::activities);
    }

    public long relationships(boolean contacts) {
        return contacts ? activities() : graph.edgeBound();
    }

    public boolean hasVertexProperty(String key) {
        return vertexProperties.contains(key);
    }

    public boolean hasEdgeProperty(String key) {
        return edgeProperties.contains(key);
    }

    boolean hasEdgeProperties() {
        return !edgeProperties.isEmpty();
    }

    boolean hasVertexState() {
        return !vertexProperties.isEmpty() || !schema.names(Kind.VERTEX_LABEL).isEmpty();
    }

    /** How many activities give a label or a property. */
    public long count(Kind kind, String name) {
        return schema.types(kind, name).values().stream()
                .mapToLong(count -> count)
                .sum();
    }

    /** Negative if no activity has the label, or if it is empty. */
    public int label(String name) {
        return name.isEmpty() ? -1 : graph.segments().labels().find(name);
    }

    public int labelCount() {
        return graph.segments().labels().size();
    }

    /** Negative if no activity has the id. */
    public int vertex(String id) {
        return graph.segments().vertices().find(id);
    }

    /** The vertices that may have a property with a value, or an out-edge that has it. */
    public BitSet withProperty(boolean ofEdges, String key, Object value) {
        return graph.segments().withProperty(PropertyIndex.hash(ofEdges, key, PropertyIndex.text(value)));
    }
}
