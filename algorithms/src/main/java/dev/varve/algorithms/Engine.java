package dev.varve.algorithms;

import dev.varve.schemas.Snapshots;
import dev.varve.state.replay.Lanes;
import dev.varve.state.replay.NumberedGraph;
import java.util.function.Consumer;

/** Answers an {@link Analysis} a batch of snapshots at a time, handing on each batch's results before the next. */
public abstract class Engine implements AutoCloseable {
    /** Row numbers, presence, offsets and the like. */
    private static final int BYTES_FOR_EACH_VERTEX = 48;

    protected final Tuning tuning;

    protected Engine(Tuning tuning) {
        this.tuning = tuning;
    }

    /** Computes at most 64 snapshots, and returns what writes their results. */
    protected abstract Consumer<ResultSink> compute(Analysis batch, Timings timings);

    /** How many times over this process holds each vertex's values, messages included. */
    protected abstract int copiesOfValues();

    /** @throws OutOfMemoryError if not even one snapshot at a time fits */
    public final Timings run(Analysis analysis, ResultSink sink) {
        Timings timings = new Timings();
        int size = batchSize(analysis, Runtime.getRuntime().maxMemory());
        for (int first = 0; first < analysis.snapshots().size(); ) {
            Snapshots batch = analysis.snapshots().batch(first, size);
            if (tryBatch(
                    new Analysis(analysis.graph(), analysis.program(), batch, analysis.selection()), timings, sink)) {
                first += batch.size();
            } else {
                size = batch.size() / 2;
            }
        }
        return timings;
    }

    /** The estimate of memory may be wrong, as where weights change often; a smaller batch may still fit. */
    private boolean tryBatch(Analysis batch, Timings timings, ResultSink sink) {
        Consumer<ResultSink> results;
        try {
            results = compute(batch, timings);
        } catch (OutOfMemoryError e) {
            if (batch.snapshots().size() == 1) {
                throw e;
            }
            return false;
        }
        results.accept(sink);
        timings.lap(Timings.Phase.WRITE);
        return true;
    }

    final int batchSize(Analysis analysis, long heapBytes) {
        if (tuning.batchSize() > 0) {
            return Math.min(Lanes.MOST, tuning.batchSize());
        }
        NumberedGraph graph = analysis.graph().numbered();
        long vertices = Math.max(1, graph.vertexCount());
        long arcs = graph.edgeBound() * (graph.directed() ? 1 : 2);
        // Only half of what loading takes is still held when the values are made. The bound on arcs is far too high
        // for a narrow window, so the values get a fifth of the heap in any case.
        long held = arcs * analysis.program().layout().peakBytesForEachArc() / 2 + vertices * BYTES_FOR_EACH_VERTEX;
        long free = Math.max(heapBytes / 5, heapBytes * 3 / 4 - held);
        long lanes = free / (vertices * analysis.program().bytesForEachValue() * copiesOfValues());
        // Whole vectors, since a part of one takes as much room.
        return (int) (lanes >= 8 ? Math.min(Lanes.MOST, lanes / 8 * 8) : Math.max(1, Math.min(2, lanes)));
    }

    @Override
    public abstract void close();
}
