package dev.varve.cypher.graph;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.replay.MemoryBudget;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.VertexReplay;
import dev.varve.state.internal.segment.Region;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The labels and properties of a batch's vertices. The first few are read one by one, and then all at once. Thread-safe. */
public final class VertexVersions {
    private static final int MAX_SINGLE_READS = 32;
    private static final int VERTICES_AT_ONCE = 1 << 14;

    private final NumberedGraph graph;
    private final Snapshots snapshots;
    private final boolean anyHasState;
    private final Map<Integer, Optional<Version>> single = new ConcurrentHashMap<>();
    private volatile @Nullable Version @Nullable [] all;

    /** A vertex's state in some lanes, and a link to its other states. In lanes that none has, it has no labels or properties. */
    public record Version(
            long lanes,
            List<String> labels,
            Map<String, Object> properties,
            @Nullable Version next) {}

    VertexVersions(NumberedGraph graph, Snapshots snapshots, boolean anyHasState) {
        this.graph = graph;
        this.snapshots = snapshots;
        this.anyHasState = anyHasState;
    }

    public @Nullable Version of(int vertex, Limits limits) {
        @Nullable Version[] known = all;
        if (known != null) {
            return known[vertex];
        } else if (!anyHasState) {
            return null;
        } else if (single.size() < MAX_SINGLE_READS || single.containsKey(vertex)) {
            return single.computeIfAbsent(vertex, same -> Optional.ofNullable(read(vertex, vertex + 1, limits)[0]))
                    .orElse(null);
        }
        return readAll(limits)[vertex];
    }

    private synchronized @Nullable Version[] readAll(Limits limits) {
        @Nullable Version[] known = all;
        if (known == null) {
            known = read(0, graph.vertexCount(), limits);
            all = known;
        }
        return known;
    }

    private @Nullable Version[] read(int from, int to, Limits limits) {
        @Nullable Version[] found = new Version[to - from];
        VertexReplay replay = graph.history(snapshots)
                .vertices(Region.ALL.upTo(snapshots.last()).sources(from, to));
        long[] bytes = {0};
        for (long first = from; first < to; first += VERTICES_AT_ONCE) {
            limits.check();
            replay.forEachInterval((int) first, (int) Math.min(to, first + VERTICES_AT_ONCE), own -> {
                long lanes = Lanes.range(snapshots.ceiling(own.from()), snapshots.ceiling(own.until()));
                if (lanes != 0 && !own.isBlank()) {
                    bytes[0] += 100 + MemoryBudget.bytesOf(own.properties());
                    found[own.vertex() - from] =
                            new Version(lanes, own.labels(), own.properties(), found[own.vertex() - from]);
                }
            });
            limits.requireRoomFor(bytes[0]);
        }
        return found;
    }
}
