package dev.varve.queryjob;

import dev.varve.algorithms.EngineSettings;
import dev.varve.cluster.Parallelism;
import dev.varve.schemas.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that tune an engine. They never change the results. */
public final class EngineFlags {
    private enum KernelName {
        VECTOR,
        SCALAR
    }

    @Mixin
    private Parallelism parallelism;

    @Option(
            names = "--batch-size",
            paramLabel = "N",
            description =
                    "At most N snapshots in a pass, and never over 64. By default as many as fit in memory; on a cluster, 32.")
    private @Nullable Integer batchSize;

    @Option(names = "--kernel", paramLabel = "KERNEL", description = "vector (the default, if available) or scalar.")
    private KernelName kernel = KernelName.VECTOR;

    /** @param available the cores, or a cluster's slots */
    public EngineSettings chosen(int available) {
        if (batchSize != null && batchSize < 1) {
            throw new BadInputException("--batch-size is " + batchSize + "; give 1 to 64.");
        }
        return new EngineSettings(
                parallelism.or(available), batchSize == null ? 0 : batchSize, kernel == KernelName.VECTOR);
    }
}
