package dev.varve.queries.continuous;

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

/** The thread that keeps one continuous query up to date. After a failure it tries again, ever more rarely. */
public final class ContinuousQueryRunner {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
    private static final Duration MAX_PAUSE = Duration.ofSeconds(30);

    private final Store store;
    private final ContinuousQuery definition;
    private final ContinuousQueryStore definitions;
    private final Supplier<StoreView> newest;
    private final Resources means;
    private final ResultLog log;
    private final Semaphore commits = new Semaphore(0);
    private final Thread thread;
    private final @Nullable ResultPublisher publisher;
    private @Nullable Evaluator evaluation;
    private volatile int backlog;

    /** The template of a {@link Message}, or empty. */
    private volatile String error;

    /** The problem that was last written to the store, for {@code continuous list} and read-only servers. */
    private String noted;

    private volatile boolean closed;

    ContinuousQueryRunner(Store store, ContinuousQuery definition, Supplier<StoreView> newest, Resources means) {
        this.store = store;
        this.definition = definition;
        this.newest = newest;
        this.means = means;
        definitions = new ContinuousQueryStore(store.storage());
        log = definitions.log(definition);
        noted = definitions.note(definition, Note.ERROR);
        error = noted;
        try {
            log.catchUp();
        } catch (StoreException e) {
            error = e.message().template();
        }
        publisher = definition.topic().isEmpty() || means.readOnly()
                ? null
                : new ResultPublisher(store, definition, log, means.kafka());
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
            for (Duration pause = FIRST_PAUSE; !closed; ) {
                commits.drainPermits();
                try {
                    boolean worked = work();
                    report(currentError());
                    pause = FIRST_PAUSE;
                    if (!worked) {
                        commits.tryAcquire(1, TimeUnit.SECONDS);
                    }
                } catch (RuntimeException | Error e) {
                    report(sentence(e));
                    Thread.sleep(pause.toMillis());
                    pause = Collections.min(List.of(pause.multipliedBy(2), MAX_PAUSE));
                }
            }
        } catch (InterruptedException stopped) {
            closed = true;
        }
    }

    /** Returns whether there was any. */
    private boolean work() throws InterruptedException {
        log.catchUp();
        if (means.readOnly()) {
            return false;
        } else if (evaluation == null || evaluation.isOvertaken()) {
            QueryDefinition query = ContinuousQuery.find(definition.query(), means.questions());
            evaluation = new Evaluator(store, definition, query, log, means.tuning());
        }
        Evaluator own = evaluation;
        StoreView graph = newest.get();
        boolean needed = own.advanceTo(graph);
        backlog = own.backlog();
        if (needed) {
            means.turns().acquire();
            try {
                own.step(graph);
            } finally {
                means.turns().release();
            }
            backlog = own.backlog();
        }
        return needed;
    }

    /** The problem that remains after a step that succeeded, or empty. */
    private String currentError() {
        if (means.readOnly()) {
            return definitions.note(definition, Note.ERROR);
        }
        RuntimeException failure = evaluation == null ? null : evaluation.sweepFailure();
        return failure != null ? sentence(failure) : "";
    }

    private String problem() {
        return error.isEmpty() && publisher != null ? publisher.error() : error;
    }

    private static String sentence(Throwable failure) {
        return VarveException.messageOr(failure, Message.of("it failed with %s, and will be tried again.", failure))
                .template();
    }

    private void report(String ownError) {
        if (closed) {
            return;
        }
        error = ownError;
        String problem = problem();
        if (!means.readOnly() && !problem.equals(noted)) {
            noted = problem;
            definitions.setNote(definition, Note.ERROR, problem);
        }
    }
}
