package dev.varve.state.internal.replay;

import dev.varve.schemas.BadInputException;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.view.VertexRule;
import dev.varve.state.internal.view.Windows;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The times at which each vertex passes a view's filter. While a vertex does not exist, it is tested without labels and
 * properties. Thread-safe: racing threads may each test a vertex, with the same result.
 */
final class VertexFilter {
    private final VertexRule rule;

    /** Null for a vertex that has not been tested yet. It then has no state of its own. */
    private final @Nullable IntervalSet[] passing;

    /** @param windows the times that count, if the rule can fail */
    VertexFilter(VertexRule rule, VertexReplay states, int vertexCount, Windows windows) {
        this.rule = rule;
        passing = new IntervalSet[vertexCount];
        // The times at which the current vertex's result differs from that without any state.
        LongArrayList differing = new LongArrayList();
        int[] current = {-1};
        states.forEachInterval(rule.columns(), state -> {
            if (state.vertex() != current[0]) {
                finish(current[0], differing);
                current[0] = state.vertex();
                passing[current[0]] = passesBlank(current[0]) ? IntervalSet.ALL : IntervalSet.NONE;
            }
            if (rule.canFail() && !windows.anyIn(state.from(), state.until())) {
                return;
            }
            boolean passes = rule.test().test(new VertexRule.State(state.vertex(), state.labels(), state.properties()));
            if (passes == of(state.vertex()).isEmpty()) {
                if (!differing.isEmpty() && differing.topLong() == state.from()) {
                    differing.popLong();
                } else {
                    differing.add(state.from());
                }
                differing.add(state.until());
            }
        });
        finish(current[0], differing);
    }

    IntervalSet of(int vertex) {
        IntervalSet known = passing[vertex];
        if (known == null) {
            known = rule.test().test(new VertexRule.State(vertex, List.of(), Map.of()))
                    ? IntervalSet.ALL
                    : IntervalSet.NONE;
            passing[vertex] = known;
        }
        return known;
    }

    /** Passes on only those parts of each interval in which both ends pass. */
    ReplayListener clipping(ReplayListener sink) {
        EdgeInterval part = new EdgeInterval();
        return new ReplayListener() {
            @Override
            public void edge(EdgeInterval edge) {
                if (of(edge.src).spans(edge.from, edge.until) && of(edge.dst).spans(edge.from, edge.until)) {
                    sink.edge(edge);
                    return;
                }
                sink.leftOut(edge);
                long[] kept = IntervalSet.of(edge.from, edge.until)
                        .and(of(edge.src))
                        .and(of(edge.dst))
                        .bounds();
                for (int i = 0; i < kept.length; i += 2) {
                    part.setPart(edge, kept[i], kept[i + 1], edge.weight);
                    sink.edge(part);
                }
            }

            @Override
            public void leftOut(EdgeInterval edge) {
                sink.leftOut(edge);
            }

            @Override
            public void exists(int vertex, ActivityCursor addition, @Nullable OrderKey removal) {
                sink.exists(vertex, addition, removal);
            }
        };
    }

    /** A vertex with a state of its own is blank mostly while it does not exist, so a failure there only leaves it out. */
    private boolean passesBlank(int vertex) {
        try {
            return !of(vertex).isEmpty();
        } catch (BadInputException e) {
            return false;
        }
    }

    private void finish(int vertex, LongArrayList differing) {
        if (!differing.isEmpty()) {
            IntervalSet times = new IntervalSet(differing.toLongArray());
            passing[vertex] = of(vertex).isEmpty() ? times : IntervalSet.ALL.without(times);
            differing.clear();
        }
    }
}
