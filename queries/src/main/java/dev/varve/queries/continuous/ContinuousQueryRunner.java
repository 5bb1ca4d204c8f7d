package dev.varve.queries.continuous;

import dev.varve.algorithms.InsufficientMemoryException;
import dev.varve.queries.catalog.QueryDefinition;
import dev.varve.queries.continuous.ContinuousQueryService.Resources;
import dev.varve.queries.continuous.ContinuousQueryStore.Note;
import dev.varve.schemas.Message;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.VarveException;
import dev.varve.state.StoreException;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The thread that keeps one continuous query up to date. It retries after a failure, with exponential backoff. */
public final class ContinuousQueryRunner {
    private static final Duration MIN_BACKOFF = Duration.ofMillis(500);
    private static final Duration MAX_BACKOFF = Duration.ofSeconds(30);

    private final Store store;
    private final ContinuousQuery definition;
    private final ContinuousQueryStore definitions;
    private final Supplier<StoreView> newest;
    private final Resources resources;
    private final ResultLog log;
    private final Semaphore commits = new Semaphore(0);
    private final Thread thread;
    private final @Nullable ResultPublisher publisher;
    private @Nullable Evaluator evaluator;
    private volatile int backlog;

    /** This runner's own failure as the template of a {@link Message}, or empty. */
    private volatile String error;

    /** The problem that was last written to the store, for {@code continuous list} and read-only servers. */
    private String noted;

    private volatile boolean closed;

    ContinuousQueryRunner(Store store, ContinuousQuery definition, Supplier<StoreView> newest, Resources resources) {
        this.store = store;
        this.definition = definition;
        this.newest = newest;
        this.resources = resources;
        definitions = new ContinuousQueryStore(store.storage());
        log = definitions.log(definition);
        noted = definitions.note(definition, Note.ERROR);
        error = noted;
        try {
            log.catchUp();
        } catch (StoreException e) {
            error = e.message().template();
        }
        publisher = definition.topic().isEmpty() || resources.readOnly()
                ? null
                : new ResultPublisher(store, definition, log, resources.kafka());
        thread = new Thread(this::follow, "varve-continuous-" + definition.name());
        thread.start();
    }

    public ContinuousQuery definition() {
        return definition;
    }

    public ResultLog log() {
        return log;
    }

    public int backlog() {
        return backlog;
    }

    /** Empty if all is well. */
    public String error(Spelling spelling) {
        return new Message(problem()).spell(spelling);
    }

    public boolean isClosed() {
        return closed;
    }

    void committed() {
        commits.release();
    }

    void close() {
        closed = true;
        Optional.ofNullable(publisher).ifPresent(ResultPublisher::close);
        ContinuousQueryService.stop(thread);
    }

    private void follow() {
        try {
            for (Duration pause = MIN_BACKOFF; !closed; ) {
                commits.drainPermits();
                try {
                    boolean worked = work();
                    report(currentError());
                    pause = MIN_BACKOFF;
                    if (!worked) {
                        commits.tryAcquire(1, TimeUnit.SECONDS);
                    }
                } catch (RuntimeException | Error e) {
                    report(message(e));
                    Thread.sleep(pause.toMillis());
                    pause = Collections.min(List.of(pause.multipliedBy(2), MAX_BACKOFF));
                }
            }
        } catch (InterruptedException stopped) {
            closed = true;
        }
    }

    /** Does one step, and returns whether there was any work to do. */
    private boolean work() throws InterruptedException {
        log.catchUp();
        if (resources.readOnly()) {
            return false;
        } else if (evaluator == null || evaluator.isStale()) {
            QueryDefinition query = ContinuousQuery.find(definition.query(), resources.queries());
            evaluator = new Evaluator(store, definition, query, log, resources.settings());
        }
        Evaluator own = evaluator;
        StoreView graph = newest.get();
        boolean needed = own.advanceTo(graph);
        backlog = own.backlog();
        if (needed) {
            resources.permits().acquire();
            try {
                own.step(graph);
            } finally {
                resources.permits().release();
            }
            backlog = own.backlog();
        }
        return needed;
    }

    /** The problem that remains after a step that succeeded, or empty. */
    private String currentError() {
        if (resources.readOnly()) {
            return definitions.note(definition, Note.ERROR);
        }
        RuntimeException failure = evaluator == null ? null : evaluator.sweepFailure();
        return failure != null ? message(failure) : "";
    }

    private String problem() {
        return error.isEmpty() && publisher != null ? publisher.error() : error;
    }

    private static String message(Throwable failure) {
        if (failure instanceof InsufficientMemoryException memory) {
            return memory.forServer().template();
        }
        return VarveException.messageOr(failure, Message.of("it failed with %s, and will be tried again.", failure))
                .template();
    }

    private void report(String ownError) {
        if (closed) {
            return;
        }
        error = ownError;
        String problem = problem();
        if (!resources.readOnly() && !problem.equals(noted)) {
            noted = problem;
            definitions.setNote(definition, Note.ERROR, problem);
        }
    }
}
