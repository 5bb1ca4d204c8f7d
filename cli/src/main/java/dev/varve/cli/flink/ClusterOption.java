package dev.varve.cli.flink;

import static java.util.Objects.requireNonNull;

import dev.varve.cli.terminal.Console;
import dev.varve.cli.terminal.ProgressLine;
import dev.varve.cli.terminal.ShutdownHook;
import dev.varve.cluster.RemoteCluster;
import dev.varve.state.StoreException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag {@code --cluster}, which names a running cluster to submit a job to. */
public final class ClusterOption {
    @Option(
            names = "--cluster",
            paramLabel = "HOST:PORT",
            description = "Submit the job to this Flink cluster, which must see the store at the same path.")
    private @Nullable String address;

    public boolean isGiven() {
        return address != null;
    }

    /** @param job the JOB in {@code varve-JOB.jar} */
    public RemoteCluster connect(String job) {
        return new RemoteCluster(
                requireNonNull(address),
                Path.of(System.getProperty("varve.home", "."), "jobs", "varve-" + job + ".jar"));
    }

    /** Shows progress while jobs run on the cluster. Ctrl-C cancels them. */
    public static <T> T watching(Console console, RemoteCluster cluster, Supplier<T> jobs) {
        try (ShutdownHook hook = new ShutdownHook(cluster::cancel);
                ProgressLine progress = new ProgressLine(console, cluster::status)) {
            return jobs.get();
        } catch (OutOfMemoryError e) {
            throw new StoreException(
                    "a TaskManager ran out of memory; give them more heap, spread the job over more with --parallelism, or lower --batch-size.",
                    e);
        }
    }
}
