package dev.varve.formats.graph;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.WrittenNumber;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ids of vertices, in a file whose edges refer to nodes by number while an attribute holds their names. */
final class NodeNames {
    private final String attribute;
    private final boolean required;
    private final Map<String, String> names = new HashMap<>();
    private final Set<String> taken = new HashSet<>();
    private @Nullable String flaw;
    private boolean any;

    /** @param usual the attribute to use if the user names none, provided that it tells all nodes apart; or empty */
    NodeNames(ReadOptions options, String usual) {
        String given = options.vertexId();
        required = given != null;
        attribute = given == null ? usual : given.equals("id") ? "" : given;
    }

    boolean areWanted() {
        return !attribute.isEmpty();
    }

    void add(String id, Map<String, @Nullable Object> attributes) {
        String name = areWanted() ? WrittenNumber.textOf(attributes.get(attribute)) : "";
        any |= !name.isEmpty();
        if (areWanted() && flaw == null && (name.isEmpty() || !taken.add(name))) {
            flaw = name.isEmpty()
                    ? "the node " + quote(id) + " has no " + quote(attribute)
                    : "two nodes have the " + attribute + " " + quote(name);
        } else if (areWanted() && flaw == null) {
            names.put(id, name);
        }
    }

    /** To be called after the last node. */
    void finish(Consumer<Message> notes) {
        taken.clear();
        if (flaw != null && required) {
            throw BadInputException.of("%s; name another attribute with {vertex-id}, or give {vertex-id=id}.", flaw);
        } else if (flaw != null) {
            names.clear();
        }
        if (any) {
            notes.accept(
                    flaw != null
                            ? Message.of("the ids are the nodes' numbers, since %s", flaw)
                            : Message.of("the ids are the nodes' %s (else give {vertex-id=id})", quote(attribute)));
        }
    }

    /** Empty for a node that the file does not declare, so that an edge to it is refused. */
    String of(String id) {
        return names.isEmpty() ? id : names.getOrDefault(id, "");
    }

    /** A node's attributes without one that only repeats its id. */
    Map<String, @Nullable Object> others(String id, Map<String, @Nullable Object> attributes) {
        Map<String, @Nullable Object> others = new LinkedHashMap<>(attributes);
        Stream.of(attribute, "label")
                .filter(name -> WrittenNumber.textOf(others.get(name)).equals(of(id)))
                .toList()
                .forEach(others::remove);
        return others;
    }

    InputRecord edge(
            long line, String source, String target, boolean undirected, Map<String, @Nullable Object> attributes) {
        InputRecord edge = GraphRecords.edge(line, of(source), of(target), undirected, attributes);
        Stream.of(source, target)
                .filter(id -> of(id).isEmpty())
                .findFirst()
                .ifPresent(id -> edge.problem =
                        Message.of("it refers to the node %s, which the file does not declare; fix it.", quote(id)));
        return edge;
    }
}
