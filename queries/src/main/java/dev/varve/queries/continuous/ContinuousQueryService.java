package dev.varve.queries.continuous;

import dev.varve.algorithms.EngineSettings;
import dev.varve.kafka.client.KafkaSettings;
import dev.varve.queries.catalog.QueryDefinition;
import dev.varve.state.StoreException;
import dev.varve.state.internal.storage.LocalStorage;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Polls a store for commits and continuous queries, and keeps a {@link ContinuousQueryRunner} for each query. */
public final class ContinuousQueryService implements AutoCloseable {
    private static final long POLL_MILLIS = 25;
    private static final long REMOTE_POLL_MILLIS = 1000;
    private static final long RELISTING_NANOS = 1_000_000_000;

    private final Store store;
    private final ContinuousQueryStore definitions;
    private final Supplier<StoreView> newest;
    private final Resources resources;
    private final Map<String, ContinuousQueryRunner> runners = new ConcurrentSkipListMap<>();
    private final Thread thread = new Thread(this::watch, "varve-continuous");
    private final Map<String, String> damaged = new TreeMap<>();
    private boolean closed;

    /**
     * What all of a server's continuous queries share.
     *
     * @param readOnly whether results are only read, as another server writes them
     * @param permits limits how many queries compute at once
     */
    public record Resources(
            List<QueryDefinition> queries,
            EngineSettings settings,
            @Nullable KafkaSettings kafka,
            boolean readOnly,
            Semaphore permits) {}

    public ContinuousQueryService(Store store, Supplier<StoreView> newest, Resources resources) {
        this.store = store;
        this.newest = newest;
        this.resources = resources;
        definitions = new ContinuousQueryStore(store.storage());
        thread.start();
    }

    /** Syncs the runners with the store and returns them, sorted by name. {@link #damaged} queries have none. */
    public synchronized List<ContinuousQueryRunner> all() {
        List<String> names = closed ? List.of() : definitions.names();
        runners.keySet().stream().filter(name -> !names.contains(name)).forEach(this::drop);
        damaged.clear();
        for (String name : names) {
            try {
                definitions.named(name).ifPresent(this::follow);
            } catch (StoreException e) {
                drop(name);
                damaged.put(name, String.valueOf(e.getMessage()));
            }
        }
        return known();
    }

    /** The error for each query, by name, whose definition the last call of {@link #all} could not read. */
    public synchronized Map<String, String> damaged() {
        return new TreeMap<>(damaged);
    }

    /** The current runners, without reading the store. */
    public List<ContinuousQueryRunner> known() {
        return List.copyOf(runners.values());
    }

    /** The stored definitions. One that is added there gets a runner at the next call of {@link #all}. */
    public ContinuousQueryStore store() {
        return definitions;
    }

    public synchronized void remove(String name) {
        drop(name);
        definitions.remove(name);
    }

    @Override
    public void close() {
        stop(thread);
        synchronized (this) {
            closed = true;
            all();
        }
    }

    static void stop(Thread thread) {
        thread.interrupt();
        try {
            thread.join(5000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void follow(ContinuousQuery definition) {
        ContinuousQueryRunner known = runners.get(definition.name());
        if (known == null || !known.definition().equals(definition)) {
            drop(definition.name());
            runners.put(definition.name(), new ContinuousQueryRunner(store, definition, newest, resources));
        }
    }

    private void drop(String name) {
        Optional.ofNullable(runners.remove(name)).ifPresent(ContinuousQueryRunner::close);
    }

    private void watch() {
        long commit = 0;
        long listed = System.nanoTime() - RELISTING_NANOS;
        while (!Thread.currentThread().isInterrupted()) {
            try {
                if (System.nanoTime() - listed >= RELISTING_NANOS) {
                    listed = System.nanoTime();
                    all();
                }
                long found = runners.isEmpty() ? commit : store.latest().commit();
                if (found != commit) {
                    commit = found;
                    runners.values().forEach(ContinuousQueryRunner::committed);
                }
            } catch (RuntimeException | OutOfMemoryError unreadable) {
                // Each runner hits the same failure, and reports it.
            }
            LockSupport.parkNanos(
                    1_000_000 * (store.storage() instanceof LocalStorage ? POLL_MILLIS : REMOTE_POLL_MILLIS));
        }
    }
}
