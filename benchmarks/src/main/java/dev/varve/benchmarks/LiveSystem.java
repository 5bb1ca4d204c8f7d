package dev.varve.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.kafka.ActivityProducer;
import dev.varve.schemas.Activity;
import dev.varve.server.http.Json;
import dev.varve.state.internal.store.Store;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongFunction;

/** A broker and a server for one store, to which ingestion and a steady producer can be added. */
final class LiveSystem implements AutoCloseable {
    private static final String TOPIC = "live";

    final Bench.Service server;

    private final Bench bench;
    private final Store store;
    private final Bench.Service broker;
    private final int brokerPort = Bench.freePort();
    private final String kafka = "127.0.0.1:" + brokerPort;
    private final int port = Bench.freePort();
    private final String name;

    /** The ingestion job and its producer. */
    record Feed(Bench.Service job, ActivityProducer producer, AtomicBoolean sending, CompletableFuture<Void> sender)
            implements AutoCloseable {
        @Override
        public void close() {
            try (producer;
                    job) {
                sending.set(false);
                sender.join();
            }
        }
    }

    /** @param name of the store's folder */
    LiveSystem(Bench bench, String name) {
        this.bench = bench;
        this.name = name;
        store = Store.at(bench.file(name));
        broker = bench.start("broker", "--port", brokerPort, "--data", bench.file(name + "-broker"));
        server = bench.start("serve", "--graph", store, "--port", port, "--bootstrap-servers", kafka);
        Bench.awaitPort(brokerPort);
        Bench.awaitPort(port);
    }

    /** @param activities gives those of each step, of which there are so many a second */
    Feed feed(int stepsPerSecond, LongFunction<List<Activity>> activities, Object... flags) {
        ActivityProducer producer = ActivityProducer.connect(kafka, TOPIC);
        Bench.Service job = bench.start(
                "ingest",
                "--graph",
                store,
                "--bootstrap-servers",
                kafka,
                "--topic",
                TOPIC,
                "--parallelism",
                1,
                List.of(flags));
        AtomicBoolean sending = new AtomicBoolean(true);
        Runnable send = () -> {
            long start = System.nanoTime();
            for (long step = 0; sending.get(); step++) {
                LockSupport.parkNanos(start + step * 1_000_000_000 / stepsPerSecond - System.nanoTime());
                activities.apply(step).forEach(producer::send);
            }
        };
        Feed feed =
                new Feed(job, producer, sending, CompletableFuture.runAsync(send, work -> new Thread(work).start()));
        while (!store.exists() || store.latest().sealed().isEmpty()) {
            LockSupport.parkNanos(100_000_000);
        }
        return feed;
    }

    /** @param path under the graph's own */
    InputStream get(String path) throws IOException {
        return URI.create("http://127.0.0.1:" + port + "/api/v1/graphs/" + name + path)
                .toURL()
                .openStream();
    }

    JsonNode json(String path) throws IOException {
        try (InputStream response = get(path)) {
            return Json.read(response.readAllBytes());
        }
    }

    @Override
    public void close() {
        try (broker) {
            server.close();
        }
    }
}
