package dev.varve.benchmarks;

import dev.varve.cluster.EmbeddedCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeHint;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.graph.Edge;
import org.apache.flink.graph.Graph;
import org.apache.flink.graph.Vertex;
import org.apache.flink.graph.library.ConnectedComponents;
import org.apache.flink.graph.library.SingleSourceShortestPaths;
import org.apache.flink.graph.library.linkanalysis.PageRank;
import org.apache.flink.types.IntValue;
import org.apache.flink.types.NullValue;

/**
 * Gelly's library algorithms; see {@link DrivenPeer}. They get all cores, object reuse, ample managed memory and a
 * cluster that is already up: only the job is timed.
 */
@SuppressWarnings("deprecation") // Gelly is built on the DataSet API.
final class GellyDriver {
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    private final String[] args;
    private final int vertices;
    private final EmbeddedCluster cluster;
    private final ExecutionEnvironment flink = new ExecutionEnvironment(new Configuration());

    private GellyDriver(String[] args, EmbeddedCluster cluster) {
        this.args = args;
        this.cluster = cluster;
        vertices = Integer.parseInt(args[2]);
        flink.setParallelism(CORES);
        flink.getConfig().enableObjectReuse();
    }

    public static void main(String[] args) throws Exception {
        Configuration memory = new Configuration().set(TaskManagerOptions.MANAGED_MEMORY_SIZE, MemorySize.parse("6g"));
        try (EmbeddedCluster cluster = new EmbeddedCluster(CORES, memory)) {
            GellyDriver driver = new GellyDriver(args, cluster);
            driver.time(Task.PAGERANK, driver.pageRank());
            driver.time(Task.WCC, driver.components());
            driver.time(Task.SSSP, driver.shortestPaths());
        }
    }

    private DataSet<String> pageRank() throws Exception {
        DataSet<Vertex<IntValue, NullValue>> all = flink.generateSequence(0, vertices - 1)
                .map(id -> new Vertex<>(new IntValue(id.intValue()), NullValue.getInstance()))
                .returns(new TypeHint<Vertex<IntValue, NullValue>>() {});
        DataSet<Edge<IntValue, NullValue>> edges = flink.readCsvFile(args[0])
                .fieldDelimiter(" ")
                .includeFields("110")
                .types(IntValue.class, IntValue.class)
                .map(row -> new Edge<>(row.f0, row.f1, NullValue.getInstance()))
                .returns(new TypeHint<Edge<IntValue, NullValue>>() {});
        return Graph.fromDataSet(all, edges, flink)
                .run(new PageRank<IntValue, NullValue, NullValue>(0.85, Task.ROUNDS).setIncludeZeroDegreeVertices(true))
                .map(rank -> rank.getVertexId0() + " " + rank.getPageRankScore())
                .returns(String.class);
    }

    /**
     * This and {@link #shortestPaths} use the scatter-gather variants, which are faster on W1 than gather-sum-apply.
     * Those variants keep references to values, so with object reuse the values must be immutable.
     */
    private DataSet<String> components() throws Exception {

        DataSet<Vertex<Integer, Integer>> all = flink.generateSequence(0, vertices - 1)
                .map(id -> new Vertex<>(id.intValue(), id.intValue()))
                .returns(new TypeHint<Vertex<Integer, Integer>>() {});
        DataSet<Edge<Integer, NullValue>> edges = flink.readCsvFile(args[0])
                .fieldDelimiter(" ")
                .includeFields("110")
                .types(Integer.class, Integer.class)
                .map(row -> new Edge<>(row.f0, row.f1, NullValue.getInstance()))
                .returns(new TypeHint<Edge<Integer, NullValue>>() {});
        return Graph.fromDataSet(all, edges, flink)
                .run(new ConnectedComponents<Integer, Integer, NullValue>(vertices))
                .map(vertex -> vertex.getId() + " " + vertex.getValue())
                .returns(String.class);
    }

    private DataSet<String> shortestPaths() throws Exception {
        DataSet<Vertex<Integer, NullValue>> all = flink.generateSequence(0, vertices - 1)
                .map(id -> new Vertex<>(id.intValue(), NullValue.getInstance()))
                .returns(new TypeHint<Vertex<Integer, NullValue>>() {});
        DataSet<Edge<Integer, Double>> edges = flink.readCsvFile(args[0])
                .fieldDelimiter(" ")
                .types(Integer.class, Integer.class, Double.class)
                .map(row -> new Edge<>(row.f0, row.f1, row.f2))
                .returns(new TypeHint<Edge<Integer, Double>>() {});
        return Graph.fromDataSet(all, edges, flink)
                .run(new SingleSourceShortestPaths<Integer, NullValue>(Integer.valueOf(args[3]), vertices))
                .map(vertex ->
                        vertex.getId() + " " + (vertex.getValue() < Double.MAX_VALUE ? vertex.getValue() : Double.NaN))
                .returns(String.class);
    }

    private void time(Task task, DataSet<String> rows) throws IOException {
        Path file = cluster.scratch().newPath();
        rows.writeAsText(file.toString()).setParallelism(1);
        double seconds =
                (double) cluster.run(flink.createProgramPlan(), List.of()).getNetRuntime() / 1e3;
        double[] answer = new double[vertices];
        for (String row : Files.readAllLines(file)) {
            String[] cells = row.split(" ", -1);
            answer[Integer.parseInt(cells[0])] = Double.parseDouble(cells[1]);
        }
        DrivenPeer.report(args, task, seconds, answer);
    }
}
