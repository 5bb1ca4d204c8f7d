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
import dev.varve.queryjob.TuningFlags;
import dev.varve.queryjob.question.AlgorithmQuestion;
import dev.varve.schemas.BadInputException;
import dev.varve.state.GraphView;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where and how an algorithm runs. */
final class EngineOptions {
    private enum Place {
        LOCAL,
        FLINK
    }

    @Option(
            names = "--engine",
            paramLabel = "ENGINE",
            description = "local (the default), or flink for a delta iteration on an embedded cluster.")
    private @Nullable Place engine;

    @Mixin
    private ClusterOption cluster;

    @Mixin
    private TuningFlags tuning;

    @Option(
            names = "--timings",
            paramLabel = "FILE",
            description = "Write the seconds spent loading, computing and writing here, as JSON.")
    private @Nullable Path timings;

    boolean isOnCluster() {
        return cluster.isGiven();
    }

    void run(Console console, Analysis analysis, ResultSink sink) {
        Tuning chosen = tuning.chosen(Runtime.getRuntime().availableProcessors());
        timed(console, () -> {
            try (Engine running = Registry.engine(analysis.computation(), engine == Place.FLINK, chosen)) {
                return Map.entry(
                        running.run(analysis, sink),
                        Kernel.choose(chosen.vector()).name());
            }
        });
    }

    void runOnCluster(Console console, AlgorithmQuestion question, GraphView graph, OutputOptions output) {
        if (engine == Place.LOCAL) {
            throw new BadInputException("--cluster runs on Flink; leave out either it or --engine local.");
        }
        timed(console, () -> ClusterRun.run(console, cluster, tuning, question, graph, output));
    }

    /** @param work returns its timings and its kernel's name */
    private void timed(Console console, Supplier<Map.Entry<Timings, String>> work) {
        try (OutputFile report = timings == null ? null : new OutputFile(timings, console)) {
            Map.Entry<Timings, String> done = work.get();
            if (report != null) {
                Timings spent = done.getKey();
                RowWriter json =
                        Format.JSONL.writer(List.of("load_s", "compute_s", "write_s", "kernel"), report.writer(), true);
                json.write(
                        spent.seconds(Timings.Phase.LOAD),
                        spent.seconds(Timings.Phase.COMPUTE),
                        spent.seconds(Timings.Phase.WRITE),
                        done.getValue());
                json.flush();
                report.finish();
            }
        }
    }
}
