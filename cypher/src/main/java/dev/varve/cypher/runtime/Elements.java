package dev.varve.cypher.runtime;

import dev.varve.cypher.graph.Adjacency;
import dev.varve.cypher.graph.Node;
import dev.varve.cypher.graph.Relationship;
import dev.varve.cypher.graph.VertexVersions;
import dev.varve.schemas.expression.TermCompiler;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the state of nodes and relationships. Each method narrows the frame to the lanes that have the state it returns. */
public final class Elements {
    private static final VertexVersions.Version BLANK = new VertexVersions.Version(0, List.of(), Map.of(), null);

    private Elements() {}

    /** {@code subject.key}, or {@code subject[key]}. */
    public static @Nullable Object part(Frame frame, @Nullable Object subject, @Nullable Object key) {
        if (subject instanceof Node node && key instanceof String name) {
            Object own = frame.graph.statistics().hasVertexProperty(name)
                    ? version(frame, node).properties().get(name)
                    : null;
            return own == null && name.equals("id") ? frame.graph.id(node.vertex()) : own;
        } else if (subject instanceof Relationship relationship && key instanceof String name) {
            Object own = frame.graph.statistics().hasEdgeProperty(name)
                    ? properties(frame, relationship).get(name)
                    : null;
            return own != null
                    ? own
                    : name.equals("weight")
                            ? (Object) weight(frame, relationship)
                            : name.equals("time") ? frame.time(time(frame, relationship)) : null;
        }
        return TermCompiler.element(subject, key);
    }

    public static VertexVersions.Version version(Frame frame, Node node) {
        for (VertexVersions.Version each = frame.graph.versions().of(node.vertex(), frame.limits);
                each != null;
                each = each.next()) {
            if (frame.narrow(each.lanes())) {
                return each;
            }
        }
        return BLANK;
    }

    public static Map<String, Object> properties(Frame frame, Relationship relationship) {
        int version = version(frame, relationship, true);
        return frame.versions.tile.properties(version);
    }

    public static double weight(Frame frame, Relationship relationship) {
        int version = version(frame, relationship, false);
        return frame.versions.tile.weight(version);
    }

    /** A contact's time, or that of an edge's latest contact. */
    public static long time(Frame frame, Relationship relationship) {
        if (frame.graph.hasContacts()) {
            return relationship.time();
        }
        int version = version(frame, relationship, false);
        return frame.versions.tile.time[version];
    }

    private static int version(Frame frame, Relationship relationship, boolean withProperties) {
        Adjacency versions = frame.versions;
        frame.graph.findVersions(relationship, withProperties, versions);
        for (int i = versions.from; i < versions.to; i++) {
            if (frame.narrow(versions.tile.lanes[i])) {
                return i;
            }
        }
        throw new IllegalStateException("a relationship is read in a lane that lacks it");
    }
}
