package dev.varve.formats.drawing;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import javax.xml.stream.XMLStreamException;

/** One snapshot as GraphML. */
record GraphMl(Drawing drawing, Xml xml) {
    void write() throws XMLStreamException {
        xml.open("graphml", "xmlns", "http://graphml.graphdrawing.org/xmlns");
        xml.leaf("desc", Drawing.CREATOR);
        key("weight", "edge", "weight", "double");
        key("label", "edge", "label", "string");
        Map<String, String> vertexKeys = keys("node", drawing.vertices.values());
        Map<String, String> edgeKeys = keys("edge", drawing.edges.values());
        xml.open("graph", "edgedefault", drawing.directed ? "directed" : "undirected");
        for (var vertex : drawing.vertices.entrySet()) {
            xml.open("node", "id", vertex.getKey());
            data(vertex.getValue(), vertexKeys);
        }
        for (var edge : drawing.edges.entrySet()) {
            Drawing.EdgeKey key = edge.getKey();
            xml.open("edge", "source", key.src(), "target", key.dst());
            xml.leaf("data", edge.getValue().firstWeight(), "key", "weight");
            if (!key.label().isEmpty()) {
                xml.leaf("data", key.label(), "key", "label");
            }
            data(edge.getValue(), edgeKeys);
        }
    }

    private Map<String, String> keys(String domain, Collection<Drawing.Element> elements) throws XMLStreamException {
        Map<String, String> ids = new HashMap<>();
        for (var property : Drawing.types(elements).entrySet()) {
            String id = domain + ids.size();
            ids.put(property.getKey(), id);
            boolean taken = domain.equals("edge") && Set.of("weight", "label").contains(property.getKey());
            key(id, domain, (taken ? "properties." : "") + property.getKey(), property.getValue());
        }
        return ids;
    }

    private void key(String id, String domain, String name, String type) throws XMLStreamException {
        xml.leaf("key", "", "id", id, "for", domain, "attr.name", name, "attr.type", type);
    }

    private void data(Drawing.Element element, Map<String, String> keys) throws XMLStreamException {
        for (var property : element.properties.values().iterator().next().entrySet()) {
            xml.leaf("data", property.getValue(), "key", requireNonNull(keys.get(property.getKey())));
        }
        xml.close();
    }
}
