package dev.varve.cli.query;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.Timings;
import dev.varve.cli.flink.ClusterOption;
import dev.varve.cli.output.OutputFile;
import dev.varve.cli.output.OutputOptions;
import dev.varve.cli.terminal.Console;
import dev.varve.cluster.RemoteCluster;
import dev.varve.queries.catalog.AlgorithmQuery;
import dev.varve.queryjob.EngineFlags;
import dev.varve.queryjob.FlinkEngine;
import dev.varve.queryjob.QueryJob;
import dev.varve.queryjob.RowFile;
import dev.varve.state.internal.store.StoreView;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.Plan;

/** Runs an algorithm on a cluster. The job leaves its rows in the store, the one place that both sides are sure to see. */
record ClusterRun(Console console, ClusterOption option, EngineFlags tuning, OutputOptions output) {

    /** Returns the timings, and the name of the tasks' kernel. */
    Map.Entry<Timings, String> run(AlgorithmQuery question, StoreView graph) {
        AlgorithmRequest analysis = question.request(graph);
        String location = graph.location() + "/tmp/" + UUID.randomUUID() + ".rows";
        RowFile rows = RowFile.at(location, output.format(console), output.isRaw(), question.schema());
        Timings timings = new Timings();
        try (RemoteCluster cluster = option.connect("query");
                OutputFile file = output.open(console);
                Closeable cleanup = rows::delete) {
            Plan plan = QueryJob.plan(analysis, tuning.chosen(cluster.freeSlots()), rows);
            List<URI> jars = analysis.computation().jars();
            JobExecutionResult result = ClusterOption.watching(console, cluster, () -> cluster.run(plan, jars));
            String kernel = FlinkEngine.account(result, timings);
            rows.copyTo(file.writer());
            file.finish();
            timings.lap(Timings.Phase.WRITE);
            OutputOptions.tellOfGuarded(console, result.getAccumulatorResult(QueryJob.GUARDED));
            result.<List<String>>getAccumulatorResult(QueryJob.NOTICES).forEach(console::say);
            analysis.computation().caveat().ifPresent(console::say);
            return Map.entry(timings, kernel);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
