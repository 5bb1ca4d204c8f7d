package dev.varve.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Gives a single-threaded peer both cores: two processes each analyse the snapshot at the same time, so that a snapshot takes half
 * their mean time.
 *
 * @param threaded the same system with all threads in one process, for the tasks that can use them; the faster way counts
 */
record PairedPeer(Peer single, @Nullable Peer threaded) implements Peer {
    @Override
    public String name() {
        return single.name();
    }

    @Override
    public Map<String, Double> run(Sample sample, Map<Task, double[]> expected) throws IOException {
        CompletableFuture<Map<String, Double>> other = CompletableFuture.supplyAsync(() -> {
            try {
                return single.run(sample, expected);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        Map<String, Double> seconds = new HashMap<>(single.run(sample, expected));
        other.join().forEach((task, elapsed) -> seconds.merge(task, elapsed, (one, two) -> (one + two) / 4));
        if (threaded != null) {
            threaded.run(sample, expected).forEach((task, elapsed) -> seconds.merge(task, elapsed, Math::min));
        }
        return seconds;
    }
}
