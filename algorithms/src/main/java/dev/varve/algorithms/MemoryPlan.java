package dev.varve.algorithms;

import dev.varve.algorithms.batch.ArcBudget;
import dev.varve.algorithms.batch.ArcStream;
import dev.varve.algorithms.step.Program;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.SegmentSummary;

/** How much of a question fits in the memory at hand. */
record MemoryPlan(NumberedGraph graph, Program program, EngineSettings tuning) {
    /** Row numbers, presence, offsets and the like. */
    private static final int BYTES_FOR_EACH_VERTEX = 64;

    private static final int STREAMED_BYTES_FOR_EACH_VERTEX = 16;

    /** @param copies how many times over this process holds each vertex's values, messages included */
    int lanes(int copies) {
        long arcs = edgeBound() * (program.layout().mirrors(graph) ? 2 : 1);
        long held = arcs * program.layout().bytesForEachArc() + vertices() * BYTES_FOR_EACH_VERTEX;
        // The bound on arcs is far too high for a narrow window, so the values get a fifth of the memory in any case.
        long free = Math.max(tuning.memory() / 5, usable() - held);
        long lanes = free / (vertices() * program.bytesForEachValue() * copies);
        // Whole vectors, since a part of one takes as much room.
        return chosen(lanes >= 16 ? lanes / 16 * 16 : lanes >= 8 ? 8 : Math.min(2, lanes), tuning.batchSize() > 0);
    }

    ArcBudget edges() {
        return new ArcBudget((tuning.memory() / 8 * 7 - vertices() * BYTES_FOR_EACH_VERTEX) / peakBytesForEachEdge());
    }

    int streamedLanes(Program.Streaming streaming) {
        return chosen((usable() - streamedBase()) / (vertices() * streaming.bytesForEachStreamedValue()), false);
    }

    /** The least heap in which one snapshot's values fit, with no edges held. */
    long leastMemory() {
        int bytes = program instanceof Program.Streaming streaming
                ? streaming.bytesForEachStreamedValue()
                : program.bytesForEachValue();
        return (streamedBase() + vertices() * bytes) / 3 * 4;
    }

    /** About the heap in which any one snapshot fits with its edges, before any copies that an algorithm makes. */
    long wholeMemory() {
        return (edgeBound() * peakBytesForEachEdge()
                        + vertices() * (BYTES_FOR_EACH_VERTEX + program.bytesForEachValue()))
                / 3
                * 4;
    }

    /** At the peak of loading, an edge stands both in a list and in its places. */
    private int peakBytesForEachEdge() {
        return program.layout().bytesForEachArc() * (program.layout().mirrors(graph) ? 3 : 2);
    }

    /** Each thread notes where vertices exist. */
    private long streamedBase() {
        long forEachThread = Math.min(
                        ArcStream.BYTES_FOR_EACH_THREAD,
                        edgeBound() * program.layout().bytesForEachArc())
                + vertices() * Long.BYTES;
        return vertices() * STREAMED_BYTES_FOR_EACH_VERTEX + streamingThreads() * forEachThread;
    }

    /** More would wait for the one thread that takes the arcs. */
    int streamingThreads() {
        return Math.min(2, tuning.parallelism());
    }

    private int chosen(long fitting, boolean askedForWins) {
        int asked = tuning.batchSize() > 0 ? Math.min(Lanes.MAX_LANES, tuning.batchSize()) : Lanes.MAX_LANES;
        return askedForWins ? asked : (int) Math.max(1, Math.min(asked, fitting));
    }

    /** Changes of weight can add to this. */
    private long edgeBound() {
        return program.layout().isHistory() ? graph.segments().total(SegmentSummary::activities) : graph.edgeBound();
    }

    private long usable() {
        return tuning.memory() / 4 * 3;
    }

    private long vertices() {
        return Math.max(1, graph.vertexCount());
    }
}
