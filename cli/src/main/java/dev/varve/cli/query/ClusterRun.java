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

/** Runs an algorithm on a cluster. The job writes its rows into the store, the only place that both sides can see. */
record ClusterRun(Console console, ClusterOption option, EngineFlags engineFlags, OutputOptions output) {

    /** Returns the timings, and the name of the tasks' kernel. */
    Map.Entry<Timings, String> run(AlgorithmQuery query, StoreView graph) {
        AlgorithmRequest request = query.request(graph);
        query.ignoredWeights(request).ifPresent(console::say);
        String location = graph.location() + "/tmp/" + UUID.randomUUID() + ".rows";
        RowFile rows = RowFile.at(location, output.format(console), output.isRaw(), query.schema());
        Timings timings = new Timings();
        try (RemoteCluster cluster = option.connect("query");
                OutputFile file = output.open(console);
                Closeable cleanup = rows::delete) {
            Plan plan = QueryJob.plan(
                    request, engineFlags.chosen(cluster.freeSlots(), cluster.heapPerSlot()), rows, console::say);
            List<URI> jars = request.computation().jars();
            JobExecutionResult result = ClusterOption.watching(console, cluster, () -> cluster.run(plan, jars));
            String kernel = FlinkEngine.account(result, timings);
            rows.copyTo(file.writer());
            file.finish();
            timings.lap(Timings.Phase.WRITE);
            OutputOptions.reportEscapedCells(console, result.getAccumulatorResult(QueryJob.ESCAPED_CELLS));
            result.<List<String>>getAccumulatorResult(QueryJob.NOTICES).forEach(console::say);
            request.computation().caveat().ifPresent(console::say);
            return Map.entry(timings, kernel);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
