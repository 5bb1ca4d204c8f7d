package dev.varve.formats.drawing;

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
    final boolean directed;
    final TimeScale scale;
    final Map<String, Element> vertices = new LinkedHashMap<>();
    final Map<List<String>, Element> edges = new LinkedHashMap<>();

    /** Its properties at each time; for an edge, its weights too. */
    static final class Element {
        final Map<Long, Map<String, Object>> properties = new LinkedHashMap<>();
        final Map<Long, Double> weights = new LinkedHashMap<>();
    }

    public Drawing(boolean directed, TimeScale scale) {
        this.directed = directed;
        this.scale = scale;
    }

    public void addVertex(long time, String id, Map<String, Object> properties) {
        vertices.computeIfAbsent(id, same -> new Element()).properties.put(time, properties);
    }

    public void addEdge(
            long time, String src, String dst, String label, double weight, Map<String, Object> properties) {
        Element edge = edges.computeIfAbsent(List.of(src, dst, label), same -> new Element());
        edge.properties.put(time, properties);
        edge.weights.put(time, weight);
    }

    /** For one snapshot. */
    public void writeGraphMl(Writer out) {
        Xml.write(out, xml -> new GraphMl(this, xml).write());
    }

    /** @param dynamic whether there are several snapshots, which Gephi then shows on its timeline */
    public void writeGexf(Writer out, boolean dynamic) {
        Xml.write(out, xml -> new Gexf(this, xml, dynamic).write());
    }

    /** Each property's type, as both formats name it; text where its values are of several. */
    static SortedMap<String, String> types(Collection<Element> elements) {
        SortedMap<String, String> types = new TreeMap<>();
        elements.forEach(element -> element.properties
                .values()
                .forEach(properties -> properties.forEach((key, value) -> types.merge(
                        key,
                        value.getClass().getSimpleName().toLowerCase(Locale.ROOT),
                        (one, other) -> one.equals(other)
                                ? one
                                : Set.of("long", "double").containsAll(List.of(one, other)) ? "double" : "string"))));
        return types;
    }
}
