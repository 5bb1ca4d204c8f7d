package dev.varve.cli.maintenance;

import dev.varve.cli.flink.ClusterOption;
import dev.varve.cli.terminal.Console;
import dev.varve.cli.terminal.ProgressLine;
import dev.varve.cli.terminal.Subcommand;
import dev.varve.cluster.Cluster;
import dev.varve.cluster.EmbeddedCluster;
import dev.varve.cluster.RemoteCluster;
import dev.varve.snapshotjob.CompactFlags;
import dev.varve.snapshotjob.SnapshotJob;
import dev.varve.state.internal.maintenance.ExpireCommits;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.time.Duration;
import org.apache.flink.configuration.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        description = "Rewrite new activities into snapshot groups, then delete old commits. History is never deleted.",
        footer = {"  varve compact --graph msgs", "  varve compact --graph msgs --layouts vertex --retain 0s"})
public final class CompactCommand implements Subcommand {

    @Mixin
    private CompactFlags flags;

    @Mixin
    private ClusterOption cluster;

    @Override
    public void run(Console console) {
        Duration kept = flags.retain();
        int tasks = flags.parallelism().orFewOf(Runtime.getRuntime().availableProcessors());
        Store store = flags.store();
        if (flags.hasWork(store.latest().manifest())) {
            compact(console, tasks);
        }
        StoreView after = store.latest();
        String activities = Console.count(after.activities(), "activity", "activities");
        String groups = Console.count(after.manifest().groups().size(), "group", "groups");
        console.say("Commit " + after.commit() + " has " + activities + " in " + groups + ", which take "
                + Console.size(after.bytes()) + ".");
        ExpireCommits.Deleted deleted = new ExpireCommits(store.storage()).allOlderThan(kept);
        console.say("Deleted " + Console.count(deleted.commits(), "old commit", "old commits") + ", and "
                + Console.count(deleted.files(), "file", "files") + " that no remaining commit needs.");
    }

    private void compact(Console console, int tasks) {

        if (cluster.isGiven()) {
            try (RemoteCluster remote = cluster.connect("snapshot")) {
                int slots = flags.parallelism().orFewOf(remote.freeSlots());
                ClusterOption.watching(console, remote, () -> SnapshotJob.run(remote, flags, slots));
            }
            return;
        }
        try (ProgressLine progress = ProgressLine.timed(console, "Compacting");
                Cluster embedded = new EmbeddedCluster(tasks, new Configuration())) {
            SnapshotJob.run(embedded, flags, tasks);
        }
    }
}
