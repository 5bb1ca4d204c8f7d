package dev.varve.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.scoring.PageRank;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.alg.shortestpath.IntVertexDijkstraShortestPath;
import org.jgrapht.alg.util.Pair;
import org.jgrapht.graph.AsWeightedGraph;
import org.jgrapht.opt.graph.sparse.IncomingEdgesSupport;
import org.jgrapht.opt.graph.sparse.SparseIntDirectedGraph;

/** Times JGraphT on its compact integer graphs, taking the better of two tries; see {@link DrivenPeer}. */
final class JGraphTDriver {
    private JGraphTDriver() {}

    public static void main(String[] args) throws IOException {
        IntBuffer edges = ByteBuffer.wrap(Files.readAllBytes(Path.of(args[1])))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asIntBuffer();
        int vertices = Integer.parseInt(args[2]);
        int source = Integer.parseInt(args[3]);
        int count = edges.limit() / 3;
        long start = System.nanoTime();
        Graph<Integer, Integer> graph = new SparseIntDirectedGraph(
                vertices,
                count,
                () -> IntStream.range(0, count).mapToObj(i -> Pair.of(edges.get(3 * i), edges.get(3 * i + 1))),
                IncomingEdgesSupport.FULL_INCOMING_EDGES);
        System.out.println(Peer.BUILD + " " + (double) (System.nanoTime() - start) / 1e9);
        Graph<Integer, Integer> weighted =
                new AsWeightedGraph<>(graph, edge -> (double) edges.get(3 * edge + 2), false, false);

        time(
                args,
                Task.PAGERANK,
                () -> new PageRank<>(graph, 0.85, Task.ROUNDS, Double.MIN_VALUE).getScores(),
                ranks -> perVertex(vertices, vertex -> requireNonNull(ranks.get(vertex))));
        time(args, Task.WCC, () -> new ConnectivityInspector<>(graph).connectedSets(), sets -> {
            double[] labels = new double[vertices];
            for (Set<Integer> members : sets) {
                int smallest = Collections.min(members);
                members.forEach(member -> labels[member] = smallest);
            }
            return labels;
        });
        time(
                args,
                Task.BFS,
                () -> new BFSShortestPath<>(graph).getPaths(source),
                paths -> perVertex(vertices, paths::getWeight));
        time(
                args,
                Task.SSSP,
                () -> new IntVertexDijkstraShortestPath<>(weighted).getPaths(source),
                paths -> perVertex(vertices, paths::getWeight));
    }

    private static <T> void time(String[] args, Task task, Supplier<T> compute, Function<T, double[]> read)
            throws IOException {
        long start = System.nanoTime();
        T result = compute.get();
        long first = System.nanoTime() - start;
        double[] answer = read.apply(result);
        start = System.nanoTime();
        requireNonNull(compute.get());
        DrivenPeer.report(args, task, (double) Math.min(first, System.nanoTime() - start) / 1e9, answer);
    }

    private static double[] perVertex(int vertices, IntToDoubleFunction value) {
        return IntStream.range(0, vertices)
                .mapToDouble(value)
                .map(found -> Double.isFinite(found) ? found : Double.NaN)
                .toArray();
    }
}
