package dev.varve.benchmarks;

import dev.varve.cluster.EmbeddedCluster;
import dev.varve.formats.mapping.TimeLimits;
import dev.varve.ingestjob.EmbeddedIngest;
import dev.varve.ingestjob.IngestSettings;
import dev.varve.ingestjob.TopicSource;
import dev.varve.kafka.client.KafkaSettings;
import dev.varve.kafka.wire.RecordRules;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.store.Store;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;

/** Runs one job over a whole topic in a separate process, and prints the seconds from its submission to its end. */
final class IngestRun {
    /** What to run. */
    enum Mode {
        /** The ingestion job's source and shuffle by vertex, with the records then discarded. */
        CEILING,
        INGEST,
        /** As {@link #INGEST}, with a state topic. */
        STATE,
        /** As {@link #INGEST}, with a full collection every second; prints the peak live heap in each quarter. */
        HEAP
    }

    private static final int CORES = Runtime.getRuntime().availableProcessors();

    private IngestRun() {}

    /** Takes the mode, the brokers, the topic, a new store's folder and the number of records. */
    public static void main(String[] args) {
        Mode mode = Mode.valueOf(args[0]);
        IngestSettings settings = new IngestSettings(
                new KafkaSettings(args[1], Map.of()),
                args[2],
                true,
                Span.parse("7d"),
                5000,
                Duration.ofSeconds(5),
                RecordRules.plain(TimeScale.DATES, new TimeLimits(null, Span.parse("1d")), 1 << 19),
                "dead-letters",
                "",
                mode == Mode.STATE ? "state-" + UUID.randomUUID() : "",
                true,
                false,
                Duration.ofDays(7));
        Path folder = Path.of(args[3]);
        if (mode == Mode.CEILING) {
            System.out.println(ceiling(settings));
            return;
        }
        Store store = Store.at(folder);
        long total = Long.parseLong(args[4]);
        try (EmbeddedIngest job = new EmbeddedIngest(
                store,
                settings,
                new EmbeddedIngest.Options(CORES, Duration.ofSeconds(1), folder.resolve("checkpoints"), null))) {
            long start = System.nanoTime();
            CompletableFuture<Void> end = CompletableFuture.runAsync(() -> job.run(note -> {}));
            long[] heap = new long[4];
            while (mode == Mode.HEAP && !end.isDone()) {
                LockSupport.parkNanos(1_000_000_000);
                System.gc();
                int quarter = (int) Math.min(3, 4 * store.latest().activities() / total);
                heap[quarter] = Math.max(heap[quarter], liveHeap());
            }
            end.join();
            double seconds = (double) (System.nanoTime() - start) / 1e9;
            if (store.latest().activities() != total) {
                throw new IllegalStateException("stored " + store.latest().activities() + " of " + total);
            }
            System.out.println(
                    mode == Mode.HEAP
                            ? Arrays.stream(heap)
                                    .mapToObj(bytes -> Long.toString(bytes / 1_000_000))
                                    .collect(Collectors.joining(", "))
                            : seconds);
        }
    }

    private static long liveHeap() {
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    private static double ceiling(IngestSettings settings) {
        try (EmbeddedCluster cluster = new EmbeddedCluster(CORES, new Configuration())) {
            long start = System.nanoTime();
            StreamExecutionEnvironment flink = new StreamExecutionEnvironment(new Configuration()
                    .set(CoreOptions.DEFAULT_PARALLELISM, CORES)
                    .set(PipelineOptions.OBJECT_REUSE, true));
            TopicSource.read(flink, settings, () -> StreamPosition.START)
                    .keyBy(record -> record.vertex, Types.STRING)
                    .sinkTo(new DiscardingSink<>());
            cluster.run(flink.getStreamGraph(), List.of());
            return (double) (System.nanoTime() - start) / 1e9;
        }
    }
}
