package dev.varve.cli;

import dev.varve.algorithms.Analysis;
import dev.varve.algorithms.Engine;
import dev.varve.algorithms.ResultSink;
import dev.varve.algorithms.Timings;
import dev.varve.algorithms.Tuning;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.formats.write.Format;
import dev.varve.formats.write.RowWriter;
import dev.varve.queryjob.Registry;
import dev.varve.schemas.BadInputException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where and how an algorithm runs. */
final class EngineOptions {
    /** For the jobs that write a store. */
    static final int DEFAULT_JOB_TASKS = Math.min(4, Runtime.getRuntime().availableProcessors());

    private static final int MOST_PARALLELISM = 256;

    private enum Place {
        LOCAL,
        FLINK
    }

    private enum Loops {
        VECTOR,
        SCALAR
    }

    @Option(
            names = "--engine",
            paramLabel = "ENGINE",
            description = "local (the default), or flink for a delta iteration on an embedded cluster.")
    private Place engine = Place.LOCAL;

    @Option(
            names = "--parallelism",
            paramLabel = "N",
            description = "Threads, or Flink tasks. By default one for each core.")
    private @Nullable Integer parallelism;

    @Option(
            names = "--batch-size",
            paramLabel = "N",
            description = "At most N snapshots in a pass, and never over 64. By default as many as fit in memory.")
    private @Nullable Integer batchSize;

    @Option(
            names = "--kernel",
            paramLabel = "KERNEL",
            description = "vector (the default, where the JVM has it) or scalar.")
    private Loops kernel = Loops.VECTOR;

    @Option(
            names = "--timings",
            paramLabel = "FILE",
            description = "Write the seconds spent loading, computing and writing here, as JSON.")
    private @Nullable Path timings;

    void run(Console console, Analysis analysis, ResultSink sink) {
        Tuning tuning = tuning();
        try (OutputFile report = timings == null ? null : new OutputFile(timings, console);
                Engine running = Registry.engine(analysis.computation(), engine == Place.FLINK, tuning)) {
            Timings spent = running.run(analysis, sink);
            if (report != null) {
                RowWriter json =
                        Format.JSONL.writer(List.of("load_s", "compute_s", "write_s", "kernel"), report.writer(), true);
                json.write(
                        spent.seconds(Timings.Phase.LOAD),
                        spent.seconds(Timings.Phase.COMPUTE),
                        spent.seconds(Timings.Phase.WRITE),
                        Kernel.choose(tuning.vector()).name());
                json.flush();
                report.finish();
            }
        }
    }

    private Tuning tuning() {
        requireParallelism(parallelism == null ? 1 : parallelism);
        if (batchSize != null && batchSize < 1) {
            throw new BadInputException("--batch-size is " + batchSize + "; give 1 to 64.");
        }
        return new Tuning(
                parallelism == null ? Runtime.getRuntime().availableProcessors() : parallelism,
                batchSize == null ? 0 : batchSize,
                kernel == Loops.VECTOR);
    }

    static void requireParallelism(int parallelism) {
        if (parallelism < 1 || parallelism > MOST_PARALLELISM) {
            throw new BadInputException("--parallelism is " + parallelism + "; give 1 to " + MOST_PARALLELISM + ".");
        }
    }
}
