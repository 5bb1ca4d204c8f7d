package dev.varve.server.continuous;

import static java.util.Objects.requireNonNull;

import dev.varve.algorithms.Analysis;
import dev.varve.algorithms.Engine;
import dev.varve.algorithms.LocalEngine;
import dev.varve.algorithms.ResultSink;
import dev.varve.algorithms.Trail;
import dev.varve.algorithms.Tuning;
import dev.varve.algorithms.step.Program;
import dev.varve.formats.write.RowWriter;
import dev.varve.formats.write.TimeCell;
import dev.varve.queryjob.Registry;
import dev.varve.queryjob.question.Asking;
import dev.varve.queryjob.question.Question;
import dev.varve.schemas.BadInputException;
import dev.varve.state.GraphStore;
import dev.varve.state.GraphView;
import dev.varve.state.replay.Lanes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The work of one continuous query, a step at a time: first new snapshots, then results that late data has put in doubt. */
final class Evaluation {
    static final int MOST_ROWS = 10_000;

    /** A backlog up to this is taken a snapshot at a time, each carried forward from the last. */
    private static final int SMALL_BACKLOG = 16;

    /** After more commits than this, checking all results is quicker than reading each commit. */
    private static final int MOST_COMMITS_READ = 20_000;

    private static final long SWEEP_PAUSE_NANOS = 10_000_000_000L;

    private final GraphStore store;
    private final Definition definition;
    private final Question question;
    private final ResultLog log;
    private final Tuning tuning;
    private final Schedule schedule;
    private final Trail trail = new Trail();
    private final NavigableSet<Long> due = new TreeSet<>();
    private long position;
    private long seenCommit;

    /** A sweep checks results from here on. Changes behind it wait for the next, so that steady late data starves none. */
    private long sweep;

    private long nextSweep = Progress.NO_DOUBT;
    private @Nullable RuntimeException sweepFailure;
    private long sweepFailedAt;
    private double slack;

    Evaluation(GraphStore store, Definition definition, Question question, ResultLog log, Tuning tuning) {
        this.store = store;
        this.definition = definition;
        this.question = question;
        this.log = log;
        this.tuning = tuning;
        schedule = new Schedule(
                definition.given(),
                log.times(Long.MIN_VALUE, 1).stream().mapToLong(time -> time).findFirst());
        synchronized (log) {
            position = log.position();
            seenCommit = log.progress().commit();
            sweep = log.progress().doubtFrom();
        }
    }

    int backlog() {
        return due.size();
    }

    /** Whether another writer has added to the log, which leaves this one useless. */
    boolean isOvertaken() {
        return log.position() != position;
    }

    /** Takes in what the commits up to one have changed, and returns whether there is work to do. */
    boolean advanceTo(GraphView graph) {
        if (graph.commit() != seenCommit) {
            long changed = earliestChange(graph);
            trail.changedFrom(changed);
            if (sweep == Progress.NO_DOUBT) {
                sweep = changed;
            } else if (changed < sweep) {
                nextSweep = Math.min(nextSweep, changed);
            }
            seenCommit = graph.commit();
        }
        for (List<Long> times = schedule.newlyDue(graph);
                !times.isEmpty();
                times = due.isEmpty() ? schedule.newlyDue(graph) : List.of()) {
            times.stream().filter(time -> !log.has(time)).forEach(due::add);
        }
        endSweepIfDone();
        return !due.isEmpty() || isSweepDue();
    }

    /** Why old results cannot be checked for now, which holds up no new one; or null. */
    @Nullable
    RuntimeException sweepFailure() {
        return sweepFailure;
    }

    /** Works off one batch of new snapshots, and checks one of old ones. A new one never waits for more than that. */
    void step(GraphView graph) {
        boolean sweeping = isSweepDue();
        if (!due.isEmpty()) {
            List<Long> times = due.stream()
                    .limit(trail.carries() && due.size() <= SMALL_BACKLOG ? 1 : Lanes.MOST)
                    .toList();
            if (!record(graph, answer(graph, times, trail))) {
                return;
            }
            times.forEach(due::remove);
        }
        if (sweeping && (due.isEmpty() || due.size() > SMALL_BACKLOG)) {
            checkOldResults(graph);
        }
    }

    private boolean isSweepDue() {
        return sweep != Progress.NO_DOUBT
                && (sweepFailure == null || System.nanoTime() - sweepFailedAt > SWEEP_PAUSE_NANOS);
    }

    private void checkOldResults(GraphView graph) {
        long before = sweep;
        long nextBefore = nextSweep;
        try {
            List<Long> doubted = log.times(sweep, Lanes.MOST);
            List<Long> stale = doubted.stream()
                    .filter(time -> log.at(time).orElseThrow().commit() != graph.commit())
                    .toList();
            Map<Long, List<@Nullable Object[]>> answers = stale.isEmpty() ? Map.of() : answer(graph, stale, null);
            sweep = doubted.get(doubted.size() - 1) + 1;
            endSweepIfDone();
            record(graph, answers);
            sweepFailure = null;
        } catch (RuntimeException e) {
            sweep = before;
            nextSweep = nextBefore;
            sweepFailure = e;
            sweepFailedAt = System.nanoTime();
        }
    }

    private void endSweepIfDone() {
        while (sweep != Progress.NO_DOUBT && log.times(sweep, 1).isEmpty()) {
            sweep = nextSweep;
            nextSweep = Progress.NO_DOUBT;
        }
    }

    private long earliestChange(GraphView graph) {
        if (log.size() == 0 || graph.commit() < seenCommit || graph.commit() - seenCommit > MOST_COMMITS_READ) {
            return Long.MIN_VALUE;
        }
        try {
            return LongStream.rangeClosed(seenCommit + 1, graph.commit())
                    .map(commit -> store.atCommit(commit).earliestChange().orElse(Progress.NO_DOUBT))
                    .min()
                    .orElseThrow();
        } catch (BadInputException expired) {
            return Long.MIN_VALUE;
        }
    }

    /** Adds the answers that are new or differ, and the progress. Returns false if another writer came first. */
    private boolean record(GraphView graph, Map<Long, List<@Nullable Object[]>> answers) {
        List<Result> results = new ArrayList<>();
        answers.forEach((time, rows) -> {
            Optional<Result> old = log.at(time);
            if (old.isEmpty() || !old.get().agreesWith(rows, slack)) {
                results.add(new Result(
                        log.lastNumber() + results.size() + 1,
                        time,
                        graph.commit(),
                        old.map(result -> result.revision() + 1).orElse(0),
                        rows));
            }
        });
        boolean added = log.append(position, new Progress(seenCommit, Math.min(sweep, nextSweep)), results);
        position += added ? 1 : 0;
        return added;
    }

    private Map<Long, List<@Nullable Object[]>> answer(GraphView graph, List<Long> times, @Nullable Trail from) {
        Map<Long, List<@Nullable Object[]>> byTime = new LinkedHashMap<>();
        Map<Object, List<@Nullable Object[]>> byCell = new HashMap<>();
        times.forEach(time -> byCell.put(
                TimeCell.of(graph.timeScale(), time), byTime.computeIfAbsent(time, same -> new ArrayList<>())));
        int top = Definition.hasTop(question)
                ? Integer.MAX_VALUE
                : definition.given().count("top", 1, Integer.MAX_VALUE);
        RowWriter rows = cells -> {
            List<@Nullable Object[]> own = requireNonNull(byCell.get(cells[0]));
            if (own.size() < top && own.add(cells.clone()) && own.size() > MOST_ROWS) {
                throw new BadInputException(String.format(
                        Locale.ROOT,
                        "the snapshot as of %s has over %,d rows; register the query again with a smaller --top.",
                        cells[0],
                        MOST_ROWS));
            }
        };
        question.answer()
                .accept(new Asking(
                        graph,
                        definition.at(times, graph.timeScale()),
                        rows,
                        (analysis, sink) -> run(analysis, sink, from),
                        notice -> {}));
        return byTime;
    }

    private void run(Analysis analysis, ResultSink sink, @Nullable Trail from) {
        slack = analysis.computation().slack();
        try (Engine engine = analysis.computation() instanceof Program
                ? new LocalEngine(tuning, from)
                : Registry.engine(analysis.computation(), false, tuning)) {
            engine.run(analysis, (time, converged) -> {
                if (!converged) {
                    throw new BadInputException(question.name() + " did not converge as of "
                            + analysis.graph().timeScale().format(time)
                            + "; register the query again with more --max-iterations.");
                }
                return sink.snapshot(time, true);
            });
        }
    }
}
