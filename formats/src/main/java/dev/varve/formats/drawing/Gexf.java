package dev.varve.formats.drawing;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import javax.xml.stream.XMLStreamException;

/** Snapshots as GEXF 1.3. Several make a dynamic graph, with a timestamp for each snapshot that holds an element. */
record Gexf(Drawing drawing, Xml xml, boolean dynamic) {
    void write() throws XMLStreamException {
        xml.open("gexf", "xmlns", "http://gexf.net/1.3", "version", "1.3");
        String type = drawing.directed ? "directed" : "undirected";
        if (dynamic) {
            xml.open(
                    "graph",
                    "defaultedgetype",
                    type,
                    "mode",
                    "dynamic",
                    "timerepresentation",
                    "timestamp",
                    "timeformat",
                    drawing.scale.isCalendar() ? "dateTime" : "double");
        } else {
            xml.open("graph", "defaultedgetype", type, "mode", "static");
        }
        List<String> vertexKeys = attributes("node", drawing.vertices.values());
        List<String> edgeKeys = attributes("edge", drawing.edges.values());
        xml.open("nodes");
        for (var vertex : drawing.vertices.entrySet()) {
            xml.open("node", "id", vertex.getKey(), "label", vertex.getKey());
            values(vertex.getValue(), vertexKeys);
        }
        xml.close();
        xml.open("edges");
        long number = 0;
        for (var edge : drawing.edges.entrySet()) {
            List<Object> fields = new ArrayList<>(List.of(
                    "id",
                    number++,
                    "source",
                    edge.getKey().get(0),
                    "target",
                    edge.getKey().get(1)));
            String label = edge.getKey().get(2);
            fields.addAll(label.isEmpty() ? List.of() : List.of("label", label, "kind", label));
            fields.addAll(
                    dynamic
                            ? List.of()
                            : List.of(
                                    "weight",
                                    edge.getValue().weights.values().iterator().next()));
            xml.open("edge", fields.toArray());
            values(edge.getValue(), edgeKeys);
        }
        xml.close();
        xml.close();
        xml.close();
    }

    private List<String> attributes(String domain, Collection<Drawing.Element> elements) throws XMLStreamException {
        SortedMap<String, String> types = Drawing.types(elements);
        List<String> keys = List.copyOf(types.keySet());
        xml.open("attributes", "class", domain, "mode", dynamic ? "dynamic" : "static");
        if (dynamic && domain.equals("edge")) {
            xml.leaf("attribute", "", "id", "weight", "title", "Weight", "type", "double");
        }
        for (var property : types.entrySet()) {
            xml.leaf(
                    "attribute",
                    "",
                    "id",
                    keys.indexOf(property.getKey()),
                    "title",
                    property.getKey(),
                    "type",
                    property.getValue());
        }
        xml.close();
        return keys;
    }

    private void values(Drawing.Element element, List<String> keys) throws XMLStreamException {
        xml.open("attvalues");
        for (var moment : element.properties.entrySet()) {
            Double weight = element.weights.get(moment.getKey());
            if (dynamic && weight != null) {
                value("weight", weight, moment.getKey());
            }
            for (var property : moment.getValue().entrySet()) {
                value(Collections.binarySearch(keys, property.getKey()), property.getValue(), moment.getKey());
            }
        }
        xml.close();
        if (dynamic) {
            xml.open("spells");
            for (long time : element.properties.keySet()) {
                xml.leaf("spell", "", "timestamp", drawing.scale.format(time));
            }
            xml.close();
        }
        xml.close();
    }

    private void value(Object id, Object value, long time) throws XMLStreamException {
        if (dynamic) {
            xml.leaf("attvalue", "", "for", id, "value", value, "timestamp", drawing.scale.format(time));
        } else {
            xml.leaf("attvalue", "", "for", id, "value", value);
        }
    }
}
