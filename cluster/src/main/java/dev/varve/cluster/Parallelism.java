package dev.varve.cluster;

import dev.varve.schemas.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How many threads or tasks share some work. */
public final class Parallelism {
    private static final int MAX_PARALLELISM = 256;

    @Option(
            names = "--parallelism",
            paramLabel = "N",
            description =
                    "Threads or Flink tasks. By default one for each core, or each free slot of a cluster; up to 4 for a job that writes the store.")
    private @Nullable Integer requested;

    /** @throws BadInputException if the flag is out of range */
    public int or(int defaultValue) {
        if (requested != null && (requested < 1 || requested > MAX_PARALLELISM)) {
            throw new BadInputException("--parallelism is " + requested + "; give 1 to " + MAX_PARALLELISM + ".");
        }
        return requested != null ? requested : Math.max(1, Math.min(MAX_PARALLELISM, defaultValue));
    }

    public int orCores() {
        return or(Runtime.getRuntime().availableProcessors());
    }

    /** For a job that writes a store. */
    public int orFewOf(int available) {
        return or(Math.min(4, available));
    }
}
