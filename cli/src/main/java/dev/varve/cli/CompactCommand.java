package dev.varve.cli;

import dev.varve.snapshotjob.SnapshotJob;
import dev.varve.state.GraphStore;
import dev.varve.state.GraphView;
import dev.varve.state.StoreException;
import dev.varve.state.group.GroupSettings;
import dev.varve.state.group.VertexOrder;
import dev.varve.state.upkeep.Expiry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "compact",
        description = "Rewrite new activities into snapshot groups, then delete old commits. History is never deleted.",
        footer = {"  varve compact --graph msgs", "  varve compact --graph msgs --layouts vertex --retain 0s"})
final class CompactCommand implements Runnable {
    private enum Layout {
        VERTEX,
        TIME
    }

    private final Console console;

    @Option(names = "--graph", required = true, paramLabel = "DIR", description = "The store.")
    private Path graph;

    @Option(
            names = "--retain",
            paramLabel = "D",
            description = "Keep the commits of the last D, and always the newest. By default 7d.")
    private String retain = "7d";

    @Option(
            names = "--layouts",
            split = ",",
            paramLabel = "LAYOUT",
            description = "vertex, time or both with a comma. By default those that the graph has, at first both.")
    private List<Layout> layouts = new ArrayList<>();

    @Option(
            names = "--redundancy",
            paramLabel = "RATIO",
            description =
                    "How much new groups may repeat, as a share of the activities. By default 0.25; 0 for one group.")
    private @Nullable Double redundancy;

    @Option(
            names = "--vertex-order",
            paramLabel = "ORDER",
            description = "id, degree, shingle or bfs. By default best, the one that a sample shows to be smallest.")
    private @Nullable VertexOrder order;

    @Option(
            names = "--parallelism",
            paramLabel = "N",
            description = "Flink tasks. By default one for each core, up to 4.")
    private int parallelism = EngineOptions.DEFAULT_JOB_TASKS;

    CompactCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        long start = System.nanoTime();
        Duration kept = Durations.orZero(retain);
        EngineOptions.requireParallelism(parallelism);
        GraphStore store = ImportCommand.writableStore(graph);
        GraphView before = store.latest();
        GroupSettings own = GroupSettings.like(before.manifest());
        GroupSettings settings = new GroupSettings(
                redundancy == null ? own.redundancy() : redundancy,
                layouts.isEmpty() ? own.byVertex() : layouts.contains(Layout.VERTEX),
                layouts.isEmpty() ? own.byTime() : layouts.contains(Layout.TIME),
                order == null ? own.order() : order,
                own.smallest());
        boolean regroup = redundancy != null || order != null;
        if (regroup
                || !before.manifest().segments().isEmpty()
                || settings.byVertex() != own.byVertex()
                || settings.byTime() != own.byTime()) {
            try (Progress progress =
                    new Progress(console, () -> "Compacting, " + (System.nanoTime() - start) / 1_000_000_000 + " s")) {
                SnapshotJob.run(store, settings, regroup, parallelism);
            }
        }
        GraphView after = store.latest();
        console.say(String.format(
                Locale.ROOT,
                "Commit %d has %s in %s, which take %s.",
                after.commit(),
                Console.count(after.activities(), "activity", "activities"),
                Console.count(after.manifest().groups().size(), "group", "groups"),
                Console.size(after.bytes())));
        try {
            Expiry expiry = new Expiry(store.storage());
            long now = System.currentTimeMillis();
            Expiry.Deleted deleted = expiry.commitsBefore(now + 1 - kept.toMillis());
            console.say("Deleted " + Console.count(deleted.commits(), "commit", "commits") + " older than " + retain
                    + ", and " + Console.count(deleted.files() + expiry.strays(now), "file", "files")
                    + " that no other needs.");
        } catch (IOException e) {
            throw StoreException.failed("delete old commits of " + store, e);
        }
    }
}
