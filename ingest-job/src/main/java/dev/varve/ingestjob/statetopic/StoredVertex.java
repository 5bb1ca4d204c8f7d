package dev.varve.ingestjob.statetopic;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.stream.StreamConflictException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One vertex's current version in a {@link VertexTable}. Its head holds a format byte, its own state, its out-degree, and
 * its edges if they are few. A hub's edges are separate entries, so a change costs the same at any degree. A vertex that does
 * not exist has no entry at all.
 */
final class StoredVertex {
    private static final int FORMAT = 2;
    private static final int MAX_EDGES_IN_HEAD = 16;
    private static final int MAX_HEAD_BYTES = 4096;
    private static final int MAX_UNWRITTEN = 4096;

    private final VertexTable table;
    private final String id;
    private OwnState own = OwnState.ABSENT;
    private long degree;
    private boolean hub;
    private boolean changed;
    private int inHead;

    /** The edges in the head, until they are needed. */
    private @Nullable ByteSource unread;

    /** All edges, or for a hub, those that are yet to be written. */
    private final Map<String, EdgeValue> edges = new HashMap<>();

    StoredVertex(VertexTable table, String id) {
        this.table = table;
        this.id = id;
        byte[] head = table.head(id);
        if (head != null) {
            ByteSource in = new ByteSource(head);
            if (in.getByte() > FORMAT) {
                throw new StreamConflictException(
                        "the checkpoint or savepoint is from a newer Varve; upgrade, or start without it.");
            }
            own = OwnState.readFrom(in);
            degree = in.getUnsigned();
            hub = in.getByte() == 1;
            unread = hub ? null : in;
            inHead = hub ? 0 : (int) degree;
        }
    }

    String id() {
        return id;
    }

    OwnState own() {
        return own;
    }

    long degree() {
        return degree;
    }

    void setOwn(OwnState state) {
        changed |= !state.equals(own);
        own = state;
    }

    @Nullable
    EdgeValue edge(EdgeKey key) {
        String text = key.encode();
        EdgeValue near = edges().get(text);
        byte[] stored = near == null && hub ? table.edge(id, text) : null;
        return stored == null ? near : EdgeValue.readFrom(new ByteSource(stored));
    }

    /** @param old what {@link #edge} returns for the key */
    void setEdge(EdgeKey key, @Nullable EdgeValue old, @Nullable EdgeValue value) {
        if (Objects.equals(old, value)) {
            return;
        }
        changed = true;
        degree += (value == null ? 0 : 1) - (old == null ? 0 : 1);
        if (value != null) {
            edges().put(key.encode(), value);
        } else {
            edges().remove(key.encode());
            if (hub) {
                table.putEdge(id, key.encode(), null);
            }
        }
        if (edges.size() == MAX_UNWRITTEN) {
            writeEdges();
        }
    }

    List<EdgeKey> edgeKeys() {
        if (hub) {
            writeEdges();
        }
        return (hub ? table.edgeKeys(id) : edges().keySet())
                .stream().map(EdgeKey::decode).toList();
    }

    void save() {
        if (!changed) {
            return;
        }
        hub = degree > 0 && (hub || degree > MAX_EDGES_IN_HEAD);
        byte[] head = head();
        if (hub || (head.length > MAX_HEAD_BYTES && degree > 0)) {
            boolean known = hub;
            writeEdges();
            head = known ? head : head();
        }
        table.putHead(id, own.exists() || degree > 0 ? head : null);
        changed = false;
    }

    private byte[] head() {
        ByteSink out = new ByteSink();
        out.putByte(FORMAT);
        own.writeTo(out);
        out.putUnsigned(degree);
        out.putByte(hub ? 1 : 0);
        if (!hub) {
            edges().forEach((key, value) -> {
                out.putText(key);
                value.writeTo(out);
            });
        }
        return out.toArray();
    }

    private void writeEdges() {

        ByteSink out = new ByteSink();
        edges().forEach((key, value) -> {
            out.clear();
            value.writeTo(out);
            table.putEdge(id, key, out.toArray());
        });

        edges.clear();
        hub = true;
    }

    private Map<String, EdgeValue> edges() {
        ByteSource in = unread;
        unread = null;
        for (int left = inHead; in != null && left > 0; left--) {
            edges.put(in.getText(), EdgeValue.readFrom(in));
        }
        return edges;
    }
}
