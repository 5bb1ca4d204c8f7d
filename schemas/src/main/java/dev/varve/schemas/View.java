package dev.varve.schemas;

import java.io.Serializable;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How snapshots are filtered and weighed, apart from their windows. The texts are as the user wrote them, and null where
 * none is given.
 *
 * @param labels the edge labels to keep; empty for all
 * @param zone for the times in expressions
 */
@Internal
public record View(
        Set<String> labels,
        @Nullable String where,
        @Nullable String weightBy,
        @Nullable String whereEdge,
        @Nullable String whereVertex,
        ZoneId zone)
        implements Serializable {
    /** The graph as it is. */
    public static final View ALL = new View(Set.of(), null, null, null, null, ZoneOffset.UTC);

    public View {
        labels = Set.copyOf(labels);
    }

    public View withLabels(Collection<String> others) {
        return new View(Set.copyOf(others), where, weightBy, whereEdge, whereVertex, zone);
    }

    /** Whether the view does no more than choose labels. */
    public boolean isPlain() {
        return where == null && weightBy == null && !filtersState();
    }

    /** Whether edges or vertices are left out because of their state in a snapshot. */
    public boolean filtersState() {
        return whereEdge != null || whereVertex != null;
    }
}
