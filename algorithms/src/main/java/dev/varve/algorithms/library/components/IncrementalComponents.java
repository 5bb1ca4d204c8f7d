package dev.varve.algorithms.library.components;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.step.IncrementalState;
import dev.varve.algorithms.step.PendingArcs;
import dev.varve.algorithms.step.Step;
import dev.varve.state.internal.replay.Spans;
import org.jspecify.annotations.Nullable;

/** {@link WeakComponents} from range to range. An arc whose ends are connected already is never looked at again. */
final class IncrementalComponents implements IncrementalState, PendingArcs.Handler {
    private final Arcs arcs;
    private final SequentialUnionFind sets = new SequentialUnionFind();
    private final PendingArcs pending = new PendingArcs();
    private boolean started;

    IncrementalComponents(Arcs arcs) {
        this.arcs = arcs;
    }

    @Override
    public void narrow(int from, int to) {
        if (started) {
            pending.narrow(from, to, this);
            return;
        }
        started = true;
        int vertices = arcs.starts().length - 1;
        sets.reset(vertices);

        for (int vertex = 0; vertex < vertices; vertex++) {
            start(vertex, from, to);
        }
        sets.roots();
        pending.narrow(from, to, this);
    }

    @Override
    public boolean matters(int source, int arc) {
        return !sets.areSiblings(source, arcs.ends()[arc]);
    }

    @Override
    public void apply(int[] sources, int[] indexes, int count) {
        for (int i = 0; i < count; i++) {
            sets.join(sources[i], arcs.ends()[indexes[i]]);
        }
    }

    /** Most arcs join siblings, which spares them the unpredictable test of their span. */
    private void start(int vertex, int from, int to) {
        int[] ends = arcs.ends();
        for (int arc = arcs.starts()[vertex], stop = arcs.starts()[vertex + 1]; arc < stop; arc++) {
            if (sets.areSiblings(vertex, ends[arc])) {
                continue;
            }
            int span = (int) arcs.lanes()[arc];
            if (Spans.covers(span, from, to)) {
                sets.join(vertex, ends[arc]);
            } else {
                pending.add(vertex, arc, span);
            }
        }
    }

    @Override
    public IncrementalState copy(@Nullable IncrementalState spare) {
        IncrementalComponents copy = spare instanceof IncrementalComponents own ? own : new IncrementalComponents(arcs);
        copy.started = started;
        copy.sets.copyFrom(sets);
        copy.pending.copyFrom(pending);
        return copy;
    }

    @Override
    public Step.Values values() {
        int[] roots = sets.roots();
        return (vertex, lane) -> roots[vertex];
    }
}
