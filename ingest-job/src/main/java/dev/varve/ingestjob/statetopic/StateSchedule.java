package dev.varve.ingestjob.statetopic;

import static java.util.Objects.requireNonNull;

import dev.varve.ingestjob.statetopic.StateStep.Kind;
import dev.varve.state.SealedSnapshot;
import dev.varve.state.internal.commit.CommitSummary;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides the steps that bring the keyed state and the topic up to the store's newest commit. */
final class StateSchedule {
    private static final int MAX_SEALS_IN_STEP = 4096;

    /** A task holds the records of a step's later seals until it has sent the first's, which should seldom need the disk. */
    private static final long MAX_ACTIVITIES_IN_STEP =
            Math.min(1 << 21, Runtime.getRuntime().maxMemory() / 2000);

    private final Store store;
    private final String sourceTopic;
    private final Consumer<StateStep> steps;

    /** What the keyed state holds, and a consumer of the topic too. Null if that is unknown. */
    private @Nullable StatePosition position;

    /** All seals up to this commit have been published. */
    private long sealsSeen;

    /** @param restored what the keyed state holds, or null if it is empty */
    StateSchedule(Store store, String sourceTopic, @Nullable StatePosition restored, Consumer<StateStep> steps) {
        this.store = store;
        this.sourceTopic = sourceTopic;
        this.steps = steps;
        position = restored;
    }

    @Nullable
    StatePosition position() {
        return position;
    }

    /**
     * Makes the state agree with the topic. A checkpoint completes only after its steps are published, so the state is never
     * ahead, except by commits that changed nothing.
     *
     * @param stateFollowsTopic whether the restored state was saved while publishing what the topic ends with
     * @param atStart the newest commit from before the job's first own one
     */
    void recover(StateTopic.Tail tail, boolean stateFollowsTopic, StoreView atStart) {
        StatePosition held = position;
        StatePosition sealed = tail.seal();
        StatePosition empty = new StatePosition(atStart.summary(), StreamPosition.NEVER);
        steps.accept(new StateStep(Kind.START, true, empty, empty, List.of(), tail.end()));
        if (held != null
                && sealed != null
                && stateFollowsTopic
                && held.asOf() == sealed.asOf()
                && held.covers(sealed)) {
            if (!store.retains(held.commit())) {
                step(StateStep.of(Kind.RELOAD, true, empty.at(held.asOf())));
            }
        } else if (sealed != null && store.retains(sealed.commit())) {
            boolean behind = held != null
                    && sealed.covers(held)
                    && store.retains(held.commit())
                    && onlyAdds(held, sealed.commit());
            step(
                    behind
                            ? new StateStep(
                                    Kind.ADVANCE,
                                    false,
                                    requireNonNull(held),
                                    sealed,
                                    sealed.asOf() > held.asOf() ? List.of(sealed.asOf()) : List.of(),
                                    0)
                            : StateStep.of(Kind.RELOAD, false, sealed));
        } else {
            // Another graph's seals may lie ahead of all of this one's, which must not be taken for published.
            boolean ahead = sealed != null
                    && store.disowns(sealed.commit())
                    && sealsAfter(atStart, sealed.asOf() - 1).isEmpty();
            publishAnew(tail, ahead ? StreamPosition.NEVER : tail.asOf(), atStart);
        }
    }

    /** Makes consumers right where the store cannot say what they hold. */
    private void publishAnew(StateTopic.Tail tail, long published, StoreView atStart) {
        StatePosition empty = new StatePosition(atStart.summary(), StreamPosition.NEVER);
        if (tail.isWhole() && published != StreamPosition.NEVER) {
            step(StateStep.of(Kind.REPAIR, true, empty.at(published)));
            step(StateStep.of(Kind.RELOAD, false, empty.at(published)));
            return;
        }
        long newest = sealsAfter(atStart, published).stream()
                .mapToLong(SealedSnapshot::time)
                .reduce(published, Math::max);
        step(StateStep.of(Kind.CLEAR, !tail.isBlank(), empty));
        if (newest != StreamPosition.NEVER) {
            step(StateStep.of(Kind.RELOAD, true, empty.at(newest)));
        }
    }

    /** Publishes what late data has changed in the last snapshot, and then each new one. */
    void advance() {
        StoreView graph = store.latest();
        StatePosition from = requireNonNull(position);
        if (!onlyAdds(from, graph.summary())) {
            StatePosition same = new StatePosition(graph.summary(), from.asOf());
            step(StateStep.of(
                    from.asOf() == StreamPosition.NEVER ? Kind.CLEAR : Kind.RELOAD,
                    from.asOf() != StreamPosition.NEVER,
                    same));
        }
        List<Long> times = new ArrayList<>();
        long activities = 0;
        for (SealedSnapshot seal : sealsAfter(graph, from.asOf())) {
            if (!times.isEmpty()
                    && (times.size() == MAX_SEALS_IN_STEP || activities + seal.activities() > MAX_ACTIVITIES_IN_STEP)) {
                advance(graph, List.copyOf(times));
                times.clear();
                activities = 0;
            }
            times.add(seal.time());
            activities += seal.activities();
        }
        if (!times.isEmpty() || !requireNonNull(position).commit().equals(graph.summary())) {
            advance(graph, times);
        }
        sealsSeen = graph.commit();
    }

    private void advance(StoreView graph, List<Long> seals) {
        StatePosition from = requireNonNull(position);
        step(new StateStep(
                Kind.ADVANCE,
                true,
                from,
                new StatePosition(graph.summary(), seals.isEmpty() ? from.asOf() : seals.get(seals.size() - 1)),
                seals,
                0));
    }

    /** Whether a later commit has only added to a position's activities. */
    private static boolean onlyAdds(StatePosition from, CommitSummary later) {
        return later.stamp().lastRemoval() <= from.commit().number();
    }

    private List<SealedSnapshot> sealsAfter(StoreView graph, long time) {
        Map<Long, SealedSnapshot> byTime = new TreeMap<>();
        graph.sealedAfter(sealsSeen).stream()
                .filter(seal -> seal.topic().equals(sourceTopic) && seal.time() > time)
                .forEach(seal -> byTime.put(seal.time(), seal));
        return List.copyOf(byTime.values());
    }

    private void step(StateStep step) {
        steps.accept(step);
        position = step.to();
    }
}
