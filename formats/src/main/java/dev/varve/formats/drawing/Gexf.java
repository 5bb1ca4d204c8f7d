package dev.varve.formats.drawing;

import dev.varve.schemas.Snapshots;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamException;

/** Writes GEXF 1.3. Several snapshots make a dynamic graph, with a timestamp for each one that holds an element. */
record Gexf(Drawing drawing, Xml xml, boolean dynamic) {
    void write(Snapshots snapshots) throws XMLStreamException {
        xml.open("gexf", "xmlns", "http://gexf.net/1.3", "version", "1.3");
        meta(snapshots);
        xml.open("graph", "defaultedgetype", drawing.directed ? "directed" : "undirected", "mode", mode());
        if (dynamic) {
            String timeFormat = drawing.scale.isCalendar() ? "dateTime" : "double";
            xml.attributes("timerepresentation", "timestamp", "timeformat", timeFormat);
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
            Drawing.EdgeKey key = edge.getKey();
            xml.open("edge", "id", number++, "source", key.src(), "target", key.dst());
            if (!key.label().isEmpty()) {
                xml.attributes("label", key.label(), "kind", key.label());
            }
            if (!dynamic) {
                xml.attributes("weight", edge.getValue().firstWeight());
            }
            values(edge.getValue(), edgeKeys);
        }
    }

    private void meta(Snapshots snapshots) throws XMLStreamException {
        Set<Long> filled = drawing.vertices.values().stream()
                .flatMap(vertex -> vertex.properties.keySet().stream())
                .collect(Collectors.toSet());
        String empty = snapshots
                .times()
                .filter(time -> !filled.contains(time))
                .mapToObj(drawing.scale::format)
                .collect(Collectors.joining(" "));
        xml.open("meta");
        xml.leaf("creator", Drawing.CREATOR);
        if (dynamic && !empty.isEmpty()) {
            xml.leaf("description", Drawing.EMPTY_SNAPSHOTS + empty);
        }
        xml.close();
    }

    private String mode() {
        return dynamic ? "dynamic" : "static";
    }

    private List<String> attributes(String domain, Collection<Drawing.Element> elements) throws XMLStreamException {
        SortedMap<String, String> types = Drawing.types(elements);
        List<String> keys = List.copyOf(types.keySet());
        xml.open("attributes", "class", domain, "mode", mode());
        if (dynamic && domain.equals("edge")) {
            xml.leaf("attribute", "", "id", "weight", "title", "Weight", "type", "double");
        }
        for (var property : types.entrySet()) {
            String name = property.getKey();
            xml.leaf("attribute", "", "id", keys.indexOf(name), "title", name, "type", property.getValue());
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
        xml.open("attvalue", "for", id, "value", value);
        if (dynamic) {
            xml.attributes("timestamp", drawing.scale.format(time));
        }
        xml.close();
    }
}
