package dev.varve.snapshotjob;

import dev.varve.cluster.JobArguments;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The job jar's main class, with the flags of {@code varve compact}. */
@Command(name = "varve-snapshot.jar")
public final class SnapshotMain {
    @Mixin
    private CompactFlags flags;

    private SnapshotMain() {}

    public static CompactFlags parse(String... args) {
        SnapshotMain main = new SnapshotMain();
        JobArguments.parse(new CommandLine(main), args);
        return main.flags;
    }

    public static void main(String[] args) throws Exception {
        JobArguments.run(() -> {
            CompactFlags flags = parse(args);
            StreamExecutionEnvironment flink = StreamExecutionEnvironment.getExecutionEnvironment();
            SnapshotJob job = SnapshotJob.begin(flags, flags.retain());
            flink.execute(job.dataflow(flink, flags.parallelism().or(flink.getParallelism())));
        });
    }
}
