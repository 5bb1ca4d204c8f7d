package dev.varve.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A peer that is run by a driver program in a separate process. The driver's arguments are the sample's two files, its
 * number of vertices, its source vertex and a folder. The driver prints {@code TASK SECONDS} lines, and writes each
 * task's result to the folder as big-endian doubles.
 */
record DrivenPeer(String name, Bench bench, Function<List<Object>, Bench.Run> driver) implements Peer {
    @Override
    public Map<String, Double> run(Sample sample, Map<Task, double[]> expected) throws IOException {
        Path folder = Files.createTempDirectory(Files.createDirectories(bench.file("answers")), "");
        Map<String, Double> seconds = new HashMap<>();
        driver.apply(List.of(sample.text(), sample.binary(), sample.vertices().length, sample.source(), folder))
                .lines()
                .forEach(line -> seconds.put(line.split(" ", -1)[0], Double.valueOf(line.split(" ", -1)[1])));
        for (Task task : Task.values()) {
            if (seconds.containsKey(task.word())) {
                Path file = folder.resolve(task.word());
                DoubleBuffer answer = ByteBuffer.wrap(Files.readAllBytes(file)).asDoubleBuffer();
                for (double value : requireNonNull(expected.get(task))) {
                    double actual = answer.get();
                    if (!task.agrees(actual, value)) {
                        throw new IllegalStateException(
                                name + "'s " + task.title + " gives " + actual + ", and Varve's " + value);
                    }
                }
                Files.delete(file);
            }
        }
        return seconds;
    }

    /** For a driver in Java: reports one task. */
    static void report(String[] args, Task task, double seconds, double[] answer) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(answer.length * Double.BYTES);
        bytes.asDoubleBuffer().put(answer);
        Files.write(Path.of(args[4], task.word()), bytes.array());
        System.out.println(task.word() + " " + seconds);
    }
}
