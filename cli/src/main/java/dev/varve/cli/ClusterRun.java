package dev.varve.cli;

import dev.varve.algorithms.Analysis;
import dev.varve.algorithms.Timings;
import dev.varve.cluster.RemoteCluster;
import dev.varve.queryjob.FlinkEngine;
import dev.varve.queryjob.QueryJob;
import dev.varve.queryjob.RowFile;
import dev.varve.queryjob.TuningFlags;
import dev.varve.queryjob.question.AlgorithmQuestion;
import dev.varve.state.GraphView;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobExecutionResult;

/** Runs an algorithm on a cluster. The job leaves its rows in the store, the one place that both sides are sure to see. */
final class ClusterRun {
    private ClusterRun() {}

    /** Returns the timings, and the name of the tasks' kernel. */
    static Map.Entry<Timings, String> run(
            Console console,
            ClusterOption option,
            TuningFlags tuning,
            AlgorithmQuestion question,
            GraphView graph,
            OutputOptions output) {
        Analysis analysis = question.analysis(graph);
        RowFile rows = new RowFile(
                graph.location() + "/tmp/" + UUID.randomUUID() + ".rows",
                output.format(console),
                output.isRaw(),
                question.shape());
        Timings timings = new Timings();
        try (RemoteCluster cluster = option.connect("query");
                OutputFile file = output.open(console);
                Closeable tidying = () -> rows.take(null)) {
            JobExecutionResult result = ClusterOption.watching(
                    console,
                    cluster,
                    () -> cluster.run(
                            QueryJob.plan(analysis, tuning.chosen(cluster.freeSlots()), rows),
                            QueryJob.jars(analysis)));
            String kernel = FlinkEngine.account(result, timings);
            rows.take(file.writer());
            file.finish();
            timings.lap(Timings.Phase.WRITE);
            OutputOptions.tellOfGuarded(console, result.getAccumulatorResult(QueryJob.GUARDED));
            Stream.concat(
                            result.<List<String>>getAccumulatorResult(QueryJob.NOTICES).stream(),
                            Stream.of(analysis.computation().caveat()))
                    .filter(notice -> !notice.isEmpty())
                    .forEach(console::say);
            return Map.entry(timings, kernel);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
