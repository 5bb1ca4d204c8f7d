package dev.varve.server.continuous;

import dev.varve.schemas.VarveException;
import dev.varve.state.GraphStore;
import dev.varve.state.GraphView;
import dev.varve.state.StoreException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The thread that keeps one continuous query up to date. After a failure it tries again, ever more rarely. */
public final class Follower {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

    private final GraphStore store;
    private final Definition definition;
    private final Definitions definitions;
    private final Supplier<GraphView> newest;
    private final Followers.Means means;
    private final ResultLog log;
    private final Semaphore commits = new Semaphore(0);
    private final Thread thread;
    private final @Nullable Publisher publisher;
    private @Nullable Evaluation evaluation;
    private volatile int backlog;
    private volatile String error;
    private volatile boolean closed;

    Follower(GraphStore store, Definition definition, Supplier<GraphView> newest, Followers.Means means) {
        this.store = store;
        this.definition = definition;
        this.newest = newest;
        this.means = means;
        definitions = new Definitions(store.storage());
        log = definitions.log(definition);
        error = definitions.note(definition, Definitions.Note.ERROR);
        try {
            log.catchUp();
        } catch (StoreException e) {
            error = String.valueOf(e.getMessage());
        }
        publisher = definition.topic().isEmpty() || means.readOnly()
                ? null
                : new Publisher(store, definition, log, means.kafka());
        thread = new Thread(this::follow, "varve-continuous-" + definition.name());
        thread.start();
    }

    public Definition definition() {
        return definition;
    }

    public ResultLog log() {
        return log;
    }

    public int backlog() {
        return backlog;
    }

    /** Empty if all is well. */
    public String error() {
        return error.isEmpty() && publisher != null ? publisher.error() : error;
    }

    public boolean isClosed() {
        return closed;
    }

    void committed() {
        commits.release();
    }

    void close() {
        closed = true;
        Optional.ofNullable(publisher).ifPresent(Publisher::close);
        Followers.stop(thread);
    }

    private void follow() {
        try {
            for (Duration pause = FIRST_PAUSE; !closed; ) {
                commits.drainPermits();
                try {
                    boolean worked = work();
                    report(
                            means.readOnly()
                                    ? definitions.note(definition, Definitions.Note.ERROR)
                                    : Optional.ofNullable(evaluation)
                                            .map(Evaluation::sweepFailure)
                                            .map(Follower::sentence)
                                            .orElse(publisher == null ? "" : publisher.error()));
                    pause = FIRST_PAUSE;
                    if (!worked) {
                        commits.tryAcquire(1, TimeUnit.SECONDS);
                    }
                } catch (RuntimeException | Error e) {
                    report(sentence(e));
                    Thread.sleep(pause.toMillis());
                    pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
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
            evaluation = new Evaluation(
                    store,
                    definition,
                    Definition.find(definition.given().question(), means.questions()),
                    log,
                    means.tuning());
        }
        Evaluation own = evaluation;
        GraphView graph = newest.get();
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

    private static String sentence(Throwable failure) {
        return failure instanceof VarveException
                ? String.valueOf(failure.getMessage())
                : "it failed with " + failure + ", and will be tried again.";
    }

    private void report(String problem) {
        if (!closed && !problem.equals(error)) {
            error = problem;
            if (!means.readOnly()) {
                definitions.setNote(definition, Definitions.Note.ERROR, problem);
            }
        }
    }
}
