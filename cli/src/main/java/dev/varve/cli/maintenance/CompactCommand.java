package dev.varve.cli.maintenance;

import dev.varve.cli.flink.ClusterOption;
import dev.varve.cli.terminal.Console;
import dev.varve.cli.terminal.ProgressLine;
import dev.varve.cluster.Cluster;
import dev.varve.cluster.EmbeddedCluster;
import dev.varve.cluster.RemoteCluster;
import dev.varve.snapshotjob.CompactFlags;
import dev.varve.snapshotjob.SnapshotJob;
import dev.varve.state.internal.maintenance.ExpireCommits;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.time.Duration;
import java.util.Locale;
import org.apache.flink.configuration.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "compact",
        description = "Rewrite new activities into snapshot groups, then delete old commits. History is never deleted.",
        footer = {"  varve compact --graph msgs", "  varve compact --graph msgs --layouts vertex --retain 0s"})
public final class CompactCommand implements Runnable {
    private final Console console;

    @Mixin
    private CompactFlags flags;

    @Mixin
    private ClusterOption cluster;

    public CompactCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        Duration kept = flags.retain();
        int tasks = flags.parallelism().orFewOf(Runtime.getRuntime().availableProcessors());
        Store store = flags.store();
        if (flags.hasWork(store.latest().manifest())) {
            compact(tasks);
        }
        StoreView after = store.latest();
        console.say(String.format(
                Locale.ROOT,
                "Commit %d has %s in %s, which take %s.",
                after.commit(),
                Console.count(after.activities(), "activity", "activities"),
                Console.count(after.manifest().groups().size(), "group", "groups"),
                Console.size(after.bytes())));
        ExpireCommits.Deleted deleted = new ExpireCommits(store.storage()).allOlderThan(kept);
        console.say("Deleted " + Console.count(deleted.commits(), "old commit", "old commits") + ", and "
                + Console.count(deleted.files(), "file", "files") + " that no other needs.");
    }

    private void compact(int tasks) {
        long start = System.nanoTime();
        if (cluster.isGiven()) {
            try (RemoteCluster remote = cluster.connect("snapshot")) {
                ClusterOption.watching(
                        console,
                        remote,
                        () -> SnapshotJob.run(remote, flags, flags.parallelism().orFewOf(remote.freeSlots())));
            }
            return;
        }
        try (ProgressLine progress = new ProgressLine(
                        console, () -> "Compacting, " + (System.nanoTime() - start) / 1_000_000_000 + " s");
                Cluster embedded = new EmbeddedCluster(tasks, new Configuration())) {
            SnapshotJob.run(embedded, flags, tasks);
        }
    }
}
