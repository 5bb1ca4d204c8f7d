package dev.varve.cli.stream;

import dev.varve.cli.terminal.Console;
import dev.varve.ingestjob.IngestSettings;
import dev.varve.ingestjob.RangeWatch;
import dev.varve.ingestjob.TopicPreview;
import dev.varve.schemas.VarveException;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.store.Store;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;

/** Warns of records that may be misread, before a job starts and while it runs. */
final class IngestWarnings implements AutoCloseable {
    private final Console console;
    private final Store store;
    private final IngestSettings settings;
    private final StreamPosition start;
    private final long readAtStart;
    private final RangeWatch range;
    private final ScheduledExecutorService timer;
    private final ScheduledFuture<?> polling;
    private boolean sampled;

    /** @throws BadInputException if the topic is new to the graph, and a sample of it leaves a question open */
    IngestWarnings(Console console, Store store, IngestSettings settings) {
        this.console = console;
        this.store = store;
        this.settings = settings;
        sampled = TopicPreview.check(store, settings, console::warn);
        settings.state().ifPresent(topic -> topic.check(store, settings.topic(), console::warn));
        start = entry().map(StreamEntry::position).orElse(StreamPosition.START);
        readAtStart = recordsRead();
        range = new RangeWatch(store);
        timer = Executors.newSingleThreadScheduledExecutor(task -> {
            Thread thread = new Thread(task, "varve-warnings");
            thread.setDaemon(true);
            return thread;
        });
        polling = timer.scheduleWithFixedDelay(this::poll, 1, 1, TimeUnit.SECONDS);
    }

    @Override
    public void close() {
        polling.cancel(false);
        timer.shutdown();
        poll();
    }

    /** If the topic had nothing to read at the start, its first records are sampled once they have come. */
    private synchronized void poll() {
        try {
            range.poll().ifPresent(console::warn);
            if (!sampled && recordsRead() > readAtStart) {
                TopicPreview preview = TopicPreview.of(settings, start);
                sampled = true;
                preview.warnings().forEach(console::warn);
            }
        } catch (VarveException e) {
            // The job itself reports a store or a broker that fails.
        }
    }

    private long recordsRead() {
        return entry().map(entry -> entry.counts().activities() + entry.counts().rejected())
                .orElse(0L);
    }

    private Optional<StreamEntry> entry() {
        return store.exists() ? store.latest().manifest().stream(settings.topic()) : Optional.empty();
    }
}
