package dev.varve.snapshotjob;

import dev.varve.cluster.Parallelism;
import dev.varve.schemas.Durations;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.group.VertexOrder;
import dev.varve.state.internal.store.Store;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code varve compact}, which the job jar takes too. */
public final class CompactFlags {
    private enum Layout {
        VERTEX,
        TIME
    }

    @Option(names = "--graph", required = true, paramLabel = "DIR", description = "The store.")
    private String graph;

    @Option(
            names = "--retain",
            paramLabel = "D",
            description = "Keep the commits of the last D, and always the newest. By default 7d.")
    private String retain = "7d";

    @Option(
            names = "--layouts",
            split = ",",
            paramLabel = "LAYOUT",
            description = "vertex, time or vertex,time. By default the graph's current layouts, or both.")
    private List<Layout> layouts = new ArrayList<>();

    @Option(
            names = "--redundancy",
            paramLabel = "RATIO",
            description = "Largest size of a new base relative to the activities. By default 0.25; 0 for one group.")
    private @Nullable Double redundancy;

    @Option(
            names = "--vertex-order",
            paramLabel = "ORDER",
            description = "id, degree, shingle or bfs. By default best, the one that a sample shows to be smallest.")
    private @Nullable VertexOrder order;

    @Mixin
    private Parallelism parallelism;

    public Store store() {
        return Store.toWrite(graph);
    }

    public Duration retain() {
        return Durations.orZero(retain);
    }

    public Parallelism parallelism() {
        return parallelism;
    }

    /** Whether a compaction would change anything. */
    public boolean hasWork(Manifest manifest) {
        boolean sameSettings = settings(manifest).equals(GroupSettings.like(manifest));
        return regroups() || !manifest.segments().isEmpty() || !sameSettings;
    }

    boolean regroups() {
        return redundancy != null || order != null;
    }

    GroupSettings settings(Manifest manifest) {
        GroupSettings own = GroupSettings.like(manifest);
        return new GroupSettings(
                redundancy == null ? own.redundancy() : redundancy,
                layouts.isEmpty() ? own.byVertex() : layouts.contains(Layout.VERTEX),
                layouts.isEmpty() ? own.byTime() : layouts.contains(Layout.TIME),
                order == null ? own.order() : order,
                own.smallest());
    }
}
