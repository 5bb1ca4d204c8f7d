package dev.varve.benchmarks;

import dev.varve.state.internal.replay.BatchScan;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.store.Store;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One snapshot exported for the peers, with its vertices numbered from 0 in order of id.
 *
 * @param vertices Varve's number for each vertex
 * @param source the vertex at which searches start, or -1 if the snapshot lacks it
 * @param text a line {@code source target weight} for each edge
 * @param binary the same edges as little-endian ints
 */
record Sample(long time, int[] vertices, int source, Path text, Path binary) {
    static Sample write(Bench bench, Trial trial, int index) throws IOException {
        NumberedGraph graph = Store.at(trial.workload.weighted()).latest().numbered();
        BatchScan scan = graph.scan(trial.snapshots.batch(index, 1));
        IntArrayList edges = new IntArrayList();
        scan.scan(
                Region.ALL,
                (src, dst, label, lanes, weight) ->
                        edges.addElements(edges.size(), new int[] {src, dst, (int) weight}));
        long[] presence = scan.presence();
        int[] vertices = IntStream.range(0, presence.length)
                .filter(vertex -> presence[vertex] != 0)
                .toArray();
        int[] numbers = new int[presence.length];
        Arrays.fill(numbers, -1);
        IntStream.range(0, vertices.length).forEach(number -> numbers[vertices[number]] = number);
        Sample sample = new Sample(
                trial.snapshots.time(index),
                vertices,
                numbers[graph.vertex(trial.source)],
                bench.file("sample.wel"),
                bench.file("sample.bin"));
        ByteBuffer bytes = ByteBuffer.allocate(edges.size() * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        try (Writer lines = Files.newBufferedWriter(sample.text)) {
            for (int i = 0; i < edges.size(); i += 3) {
                int src = numbers[edges.getInt(i)];
                int dst = numbers[edges.getInt(i + 1)];
                bytes.putInt(src).putInt(dst).putInt(edges.getInt(i + 2));
                lines.write(src + " " + dst + " " + edges.getInt(i + 2) + "\n");
            }
        }
        Files.write(sample.binary, bytes.array());
        return sample;
    }

    /** Translates Varve's result to this sample's vertex numbers. */
    double[] renumbered(Task task, double[] answer) {
        return Arrays.stream(vertices)
                .mapToDouble(vertex ->
                        task == Task.WCC ? Arrays.binarySearch(vertices, (int) answer[vertex]) : answer[vertex])
                .toArray();
    }
}
