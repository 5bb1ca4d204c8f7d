package dev.varve.queryjob;

import dev.varve.algorithms.Analysis;
import dev.varve.algorithms.Engine;
import dev.varve.algorithms.ResultSink;
import dev.varve.algorithms.Timings;
import dev.varve.algorithms.Tuning;
import dev.varve.algorithms.step.RowSink;
import dev.varve.cluster.EmbeddedCluster;
import dev.varve.cluster.JobFailure;
import dev.varve.state.StoreException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.Plan;
import org.apache.flink.api.common.operators.Order;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.graph.Graph;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.types.IntValue;
import org.apache.flink.types.NullValue;

/** Runs a {@link GellyAlgorithm} on a Flink cluster inside this process, as one job for each snapshot. */
@SuppressWarnings("deprecation") // Gelly is built on the DataSet API.
final class GellyEngine extends Engine {
    private final EmbeddedCluster cluster;

    private GellyEngine(Tuning tuning) {
        super(tuning);
        // Gelly's sorts and joins share the managed memory, and each needs some in every task.
        MemorySize managed = MemorySize.ofMebiBytes(256L * Math.max(2, tuning.parallelism()));
        cluster = new EmbeddedCluster(
                tuning.parallelism(), new Configuration().set(TaskManagerOptions.MANAGED_MEMORY_SIZE, managed));
    }

    static Engine start(Tuning tuning) {
        return new GellyEngine(tuning);
    }

    @Override
    public Timings run(Analysis analysis, ResultSink sink) {
        Timings timings = new Timings();
        for (int i = 0; i < analysis.snapshots().size(); i++) {
            Analysis one = analysis.part(i, 1);
            Path file = cluster.scratch().newPath();
            try {
                cluster.run(plan(one, file), ownJar());
                timings.lap(Timings.Phase.COMPUTE);
                one.selection().keepTop(sink.snapshot(one.snapshots().time(0), true), rows -> read(file, rows));
                Files.delete(file);
            } catch (IOException e) {
                throw StoreException.failed("delete " + file, e);
            }
            timings.lap(Timings.Phase.WRITE);
        }
        return timings;
    }

    /**
     * Within another Flink job, as for a SQL table, Varve is not on the class path that the cluster's tasks start from.
     */
    private static List<URI> ownJar() {
        return GellyEngine.class.getClassLoader().equals(JobGraph.class.getClassLoader())
                ? List.of()
                : List.of(URI.create(GellyEngine.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toString()));
    }

    private Plan plan(Analysis analysis, Path file) {
        ExecutionEnvironment flink = new ExecutionEnvironment(new Configuration());
        flink.setParallelism(tuning.parallelism());
        Graph<IntValue, NullValue, Double> graph = new StoreGraph(
                        analysis.graph(), analysis.snapshots(), tuning.parallelism())
                .snapshot(flink, (names, vertex) -> new IntValue(vertex), TypeInformation.of(IntValue.class));
        try {
            GellyRows.of(
                            (GellyAlgorithm) analysis.computation(),
                            graph,
                            analysis.selection().vertices())
                    .sortPartition(0, Order.ASCENDING)
                    .sortPartition(1, Order.ASCENDING)
                    .setParallelism(1)
                    .name("Order the rows")
                    .writeAsCsv(file.toUri().toString())
                    .setParallelism(1)
                    .name("Write results");
        } catch (Exception e) {
            throw JobFailure.of("Gelly refused the graph", e);
        }
        return flink.createProgramPlan("Varve: Gelly on " + analysis.graph().location());
    }

    private static void read(Path file, RowSink rows) {
        try (Stream<String> lines = Files.lines(file)) {
            lines.map(line -> line.split(",", -1))
                    .forEach(cells -> rows.accept(
                            Integer.parseInt(cells[0]),
                            new double[] {Double.parseDouble(cells[1]), Double.parseDouble(cells[2])}));
        } catch (IOException e) {
            throw StoreException.failed("read the results in " + file, e);
        }
    }

    @Override
    public void close() {
        cluster.close();
    }
}
