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
    private @Nullable Integer given;

    /** @throws BadInputException if the flag is out of range */
    public int or(int fallback) {
        if (given != null && (given < 1 || given > MAX_PARALLELISM)) {
            throw new BadInputException("--parallelism is " + given + "; give 1 to " + MAX_PARALLELISM + ".");
        }
        return given != null ? given : Math.max(1, Math.min(MAX_PARALLELISM, fallback));
    }

    public int orCores() {
        return or(Runtime.getRuntime().availableProcessors());
    }

    /** For a job that writes a store. */
    public int orFewOf(int available) {
        return or(Math.min(4, available));
    }
}
