package dev.varve.formats.drawing;

import dev.varve.formats.write.JsonCell;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import java.io.Writer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Vertices and edges in memory, each with its attributes at the times when it exists. */
public final class Drawing {
    /** Marks an export, so that importing it gives no role to a property's name. */
    public static final String CREATOR = "Varve";
    /** Precedes the times of snapshots without vertices, which no element of a GEXF file would otherwise show. */
    public static final String EMPTY_SNAPSHOTS = "Empty as of ";

    final boolean directed;
    final TimeScale scale;
    final Map<String, Element> vertices = new LinkedHashMap<>();
    final Map<EdgeKey, Element> edges = new LinkedHashMap<>();

    record EdgeKey(String src, String dst, String label) {}

    /** A vertex or an edge: its properties at each time and, for an edge, its weights. */
    static final class Element {
        final Map<Long, Map<String, Object>> properties = new LinkedHashMap<>();
        final Map<Long, Double> weights = new LinkedHashMap<>();

        double firstWeight() {
            return weights.values().iterator().next();
        }
    }

    public Drawing(boolean directed, TimeScale scale) {
        this.directed = directed;
        this.scale = scale;
    }

    /** Labels become the attribute {@code labels}. A labelled vertex's property of that name gets a prefix. */
    public void addVertex(long time, String id, List<String> labels, Map<String, Object> properties) {
        Map<String, Object> attributes = withListsAsJson(properties);
        Object hidden = labels.isEmpty()
                ? null
                : attributes.put("labels", JsonCell.of(labels).json());
        if (hidden != null) {
            attributes.put("properties.labels", hidden);
        }
        vertices.computeIfAbsent(id, same -> new Element()).properties.put(time, attributes);
    }

    public void addEdge(
            long time, String src, String dst, String label, double weight, Map<String, Object> properties) {
        Element edge = edges.computeIfAbsent(new EdgeKey(src, dst, label), same -> new Element());
        edge.properties.put(time, properties.isEmpty() ? properties : withListsAsJson(properties));
        edge.weights.put(time, weight);
    }

    /** The drawing must hold only one snapshot. */
    public void writeGraphMl(Writer out) {
        Xml.write(out, xml -> new GraphMl(this, xml).write());
    }

    /** Several snapshots make a dynamic graph, which Gephi shows on its timeline. */
    public void writeGexf(Writer out, Snapshots snapshots) {
        Xml.write(out, xml -> new Gexf(this, xml, snapshots.size() > 1).write(snapshots));
    }

    /** Each property's type, under the name that both formats use. Mixed types become double or string. */
    static SortedMap<String, String> types(Collection<Element> elements) {
        SortedMap<String, String> types = new TreeMap<>();
        for (Element element : elements) {
            for (Map<String, Object> properties : element.properties.values()) {
                properties.forEach((key, value) -> types.merge(
                        key, value.getClass().getSimpleName().toLowerCase(Locale.ROOT), Drawing::commonType));
            }
        }
        return types;
    }

    private static Map<String, Object> withListsAsJson(Map<String, Object> properties) {
        Map<String, Object> plain = new TreeMap<>(properties);
        plain.replaceAll((key, value) ->
                value instanceof List<?> list ? JsonCell.of(list).json() : value);
        return plain;
    }

    private static String commonType(String a, String b) {
        return a.equals(b) ? a : Set.of("long", "double").containsAll(List.of(a, b)) ? "double" : "string";
    }
}
