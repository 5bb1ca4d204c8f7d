package dev.varve.benchmarks;

import dev.varve.cluster.EmbeddedCluster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import org.apache.flink.api.common.typeinfo.TypeHint;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.graph.Edge;
import org.apache.flink.graph.Graph;
import org.apache.flink.graph.Vertex;
import org.apache.flink.graph.library.linkanalysis.PageRank;
import org.apache.flink.types.IntValue;
import org.apache.flink.types.NullValue;

/**
 * Gelly's library PageRank on one snapshot, with mutable ids, object reuse, all cores and ample managed memory. Prints
 * the job's seconds, and then the highest ranks.
 */
@SuppressWarnings("deprecation") // Gelly is built on the DataSet API.
public final class GellyPageRank {
    private GellyPageRank() {}

    /** Takes the CSV files that {@code varve run} and {@code varve export} write. */
    public static void main(String[] args) throws Exception {
        int cores = Runtime.getRuntime().availableProcessors();
        Configuration memory = new Configuration().set(TaskManagerOptions.MANAGED_MEMORY_SIZE, MemorySize.parse("6g"));
        try (EmbeddedCluster cluster = new EmbeddedCluster(cores, memory)) {
            ExecutionEnvironment flink = new ExecutionEnvironment(new Configuration());
            flink.setParallelism(cores);
            flink.getConfig().enableObjectReuse();
            DataSet<Vertex<IntValue, NullValue>> vertices = flink.readCsvFile(args[0])
                    .ignoreFirstLine()
                    .includeFields("010")
                    .types(IntValue.class)
                    .map(row -> new Vertex<>(row.f0, NullValue.getInstance()))
                    .returns(new TypeHint<Vertex<IntValue, NullValue>>() {});
            DataSet<Edge<IntValue, NullValue>> edges = flink.readCsvFile(args[1])
                    .ignoreFirstLine()
                    .includeFields("01100")
                    .types(IntValue.class, IntValue.class)
                    .map(row -> new Edge<>(row.f0, row.f1, NullValue.getInstance()))
                    .returns(new TypeHint<Edge<IntValue, NullValue>>() {});
            Path ranks = cluster.scratch().newPath();
            Graph.fromDataSet(vertices, edges, flink)
                    .run(new PageRank<IntValue, NullValue, NullValue>(0.85, PageRankBenchmark.ROUNDS)
                            .setIncludeZeroDegreeVertices(true))
                    .map(rank -> rank.getVertexId0() + "," + rank.getPageRankScore())
                    .returns(String.class)
                    .writeAsText(ranks.toString())
                    .setParallelism(1);
            System.out.println((double) cluster.run(flink.createProgramPlan()).getNetRuntime() / 1e3);
            Files.readAllLines(ranks).stream()
                    .sorted(Comparator.comparingDouble(
                            line -> -Double.parseDouble(line.substring(line.indexOf(',') + 1))))
                    .limit(PageRankBenchmark.TOP)
                    .forEach(System.out::println);
        }
    }
}
