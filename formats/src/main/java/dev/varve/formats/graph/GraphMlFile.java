package dev.varve.formats.graph;

import dev.varve.formats.drawing.Drawing;
import dev.varve.formats.input.TextFile;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.RowSource;
import dev.varve.schemas.Message;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A GraphML file. Nested graphs are flattened, and ports are ignored. */
final class GraphMlFile implements GraphFile {
    private static final Set<String> WHOLE = Set.of("key", "desc", "node", "edge", "hyperedge", "data");

    private final Map<String, Key> keys = new LinkedHashMap<>();
    private final NodeNames names;
    /** Whether Varve wrote the file, so that no attribute has a role except the weight and the labels. */
    private boolean own;

    private record Key(
            String domain,
            String name,
            String type,
            @Nullable String fallback) {}

    GraphMlFile(XmlReader xml, ReadOptions options, Consumer<Message> notes) throws IOException {
        names = new NodeNames(options, "");
        for (XmlElement element = xml.next(WHOLE); element != null; element = xml.next(WHOLE)) {
            if (element.name().equals("key") && !element.get("attr.name").isEmpty()) {
                String fallback = element.children("default")
                        .map(child -> child.text().toString())
                        .findFirst()
                        .orElse(null);
                keys.put(
                        element.get("id"),
                        new Key(element.get("for"), element.get("attr.name"), element.get("attr.type"), fallback));
            } else if (element.name().equals("graph") && !names.areWanted()) {
                break;
            }
            own |= element.name().equals("desc") && Drawing.CREATOR.contentEquals(element.text());
            visit(element, false, (node, undirected) -> {
                if (node.name().equals("node")) {
                    names.add(node.get("id"), attributes(node));
                }
            });
        }
        names.finish(notes);
        if (!names.areWanted()
                && keys.values().stream().anyMatch(key -> key.domain.equals("node") && key.name.equals("name"))) {
            notes.accept(Message.of("the nodes have names, which {vertex-id=name} would make their ids"));
        }
    }

    @Override
    public RowSource rows(TextFile file, boolean vertices) throws IOException {
        XmlReader xml = new XmlReader(file);
        boolean[] undirectedByDefault = {false};
        return new QueuedRows(null, records -> {
            XmlElement next = xml.next(WHOLE);
            if (next == null) {
                return false;
            } else if (next.name().equals("graph")) {
                undirectedByDefault[0] = isUndirected(next);
            }
            visit(next, undirectedByDefault[0], (element, undirected) -> {
                if (element.name().equals("node") == vertices) {
                    records.accept(Stream.of(record(element, undirected)));
                }
            });
            return true;
        });
    }

    /** Visits a node or an edge, and those within it. */
    private static void visit(XmlElement element, boolean undirected, BiConsumer<XmlElement, Boolean> visitor) {
        if (element.name().matches("node|edge|hyperedge")) {
            visitor.accept(element, undirected);
            element.children("graph")
                    .forEach(graph -> graph.children().forEach(child -> visit(child, isUndirected(graph), visitor)));
        }
    }

    private InputRecord record(XmlElement element, boolean undirectedByDefault) {
        if (element.name().equals("node")) {
            return GraphRecords.node(
                    element.line(), names.of(element.get("id")), names.others(element.get("id"), attributes(element)));
        } else if (element.name().equals("hyperedge")) {
            return InputRecord.bad(
                    element.line(),
                    "hyperedge",
                    Message.of("it is a hyperedge; make it a node with an edge to each member."));
        }
        String directed = element.get("directed");
        return names.edge(
                element.line(),
                element.get("source"),
                element.get("target"),
                directed.isEmpty() ? undirectedByDefault : directed.matches("false|0"),
                attributes(element));
    }

    private Map<String, @Nullable Object> attributes(XmlElement element) {
        Map<String, @Nullable Object> attributes = new LinkedHashMap<>();
        BiConsumer<Key, String> put = (key, text) -> {
            boolean hasRole = key.name.matches(
                    element.name().equals("node") ? "labels|properties\\.labels" : "(properties\\.)?(weight|label)");
            attributes.put(
                    own && !hasRole ? GraphRecords.asProperty(key.name) : key.name,
                    key.name.equals("label") && own && hasRole ? text : GraphRecords.typed(text, key.type));
        };
        for (Key key : keys.values()) {
            if (key.fallback != null && (key.domain.equals(element.name()) || key.domain.matches("all|"))) {
                put.accept(key, key.fallback);
            }
        }
        // yEd keeps a label within the element's picture.
        element.children("data")
                .flatMap(data -> data.children().stream())
                .flatMap(shape -> shape.children().stream())
                .filter(part -> part.name().matches("(Node|Edge)Label")
                        && !part.text().toString().isBlank())
                .findFirst()
                .ifPresent(
                        label -> attributes.put("label", label.text().toString().strip()));
        // Neo4j writes these on the element itself.
        Stream.of("labels", "label")
                .filter(element.attributes()::containsKey)
                .forEach(name -> attributes.put(name, element.get(name)));
        element.children("data")
                .filter(data -> data.children().isEmpty())
                .forEach(data -> put.accept(
                        keys.getOrDefault(data.get("key"), new Key("", data.get("key"), "", null)),
                        data.text().toString()));
        return attributes;
    }

    private static boolean isUndirected(XmlElement graph) {
        return graph.get("edgedefault").equals("undirected");
    }
}
