package dev.varve.ingestjob.statetopic;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The entries of {@link StoredVertex}: a head for each vertex, and one for each edge of a hub. A null value is no entry. */
interface VertexTable {
    byte @Nullable [] head(String vertex);

    void putHead(String vertex, byte @Nullable [] head);

    byte @Nullable [] edge(String vertex, String key);

    void putEdge(String vertex, String key, byte @Nullable [] edge);

    List<String> edgeKeys(String vertex);

    /** The visitor may change the table. */
    void forEachVertex(Consumer<String> visitor);
}
