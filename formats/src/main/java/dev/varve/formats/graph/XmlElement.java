package dev.varve.formats.graph;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** An element without its namespace. Its text and children are there only if it was read whole. */
record XmlElement(
        String name, long line, Map<String, String> attributes, StringBuilder text, List<XmlElement> children) {
    /** Empty if absent. */
    String get(String attribute) {
        return attributes.getOrDefault(attribute, "");
    }

    Stream<XmlElement> children(String wanted) {
        return children.stream().filter(child -> child.name.equals(wanted));
    }

    /** The elements in the children of some name. */
    Stream<XmlElement> within(String wanted) {
        return children(wanted).flatMap(child -> child.children.stream());
    }
}
