package dev.varve.cli;

import static java.util.Objects.requireNonNull;

import dev.varve.cluster.RemoteCluster;
import dev.varve.state.StoreException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The running cluster that a job is to go to, if any. */
final class ClusterOption {
    @Option(
            names = "--cluster",
            paramLabel = "HOST:PORT",
            description = "Submit the job to this Flink cluster, which must see the store at the same path.")
    private @Nullable String address;

    boolean isGiven() {
        return address != null;
    }

    /** @param job the middle of its jar's name */
    RemoteCluster connect(String job) {
        return new RemoteCluster(
                requireNonNull(address),
                Path.of(System.getProperty("varve.home", "."), "jobs", "varve-" + job + ".jar"));
    }

    /** Shows progress while jobs run on the cluster. Ctrl-C cancels them. */
    static <T> T watching(Console console, RemoteCluster cluster, Supplier<T> jobs) {
        try (StopHook hook = new StopHook(cluster::cancel);
                Progress progress = new Progress(console, cluster::status)) {
            return jobs.get();
        } catch (OutOfMemoryError e) {
            throw new StoreException(
                    "a TaskManager ran out of memory; give them more heap, spread the job over more with --parallelism, or lower --batch-size.",
                    e);
        }
    }
}
