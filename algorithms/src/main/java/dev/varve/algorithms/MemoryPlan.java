package dev.varve.algorithms;

import dev.varve.algorithms.batch.ArcBudget;
import dev.varve.algorithms.batch.ArcStream;
import dev.varve.algorithms.step.Program;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.SegmentSummary;
import dev.varve.state.internal.view.WeightRule;

/** Estimates how many lanes and arcs of a request fit in the available memory. */
record MemoryPlan(NumberedGraph graph, Program program, Snapshots snapshots, EngineSettings settings) {
    /** For row numbers, presence masks, offsets and the like. */
    private static final int BYTES_PER_VERTEX = 64;

    private static final int STREAMED_BYTES_PER_VERTEX = 16;

    MemoryPlan(AlgorithmRequest request, EngineSettings settings) {
        this(request.graph().numbered(), request.program(), request.snapshots(), settings);
    }

    /** @param copies how many copies of each vertex's values this process holds, including messages */
    int lanes(int copies) {
        long arcs = arcsOfBatch() * (program.layout().mirrors(graph) ? 2 : 1);
        long held = arcs * program.layout().bytesPerArc() + vertices() * BYTES_PER_VERTEX;
        // The bound on arcs is far too high for a narrow window, so the values get at least a fifth of the memory.
        long free = Math.max(settings.memory() / 5, usable() - held);
        long lanes = free / (vertices() * program.bytesPerValue() * copies);
        // Round down to whole SIMD vectors, since a partly used vector takes as much room as a full one.
        return limitLanes(
                lanes >= 16 ? lanes / 16 * 16 : lanes >= 8 ? 8 : Math.min(2, lanes), settings.batchSize() > 0);
    }

    ArcBudget arcBudget() {
        return new ArcBudget((settings.memory() / 8 * 7 - vertices() * BYTES_PER_VERTEX) / peakBytesPerEdge());
    }

    int streamedLanes(Program.Streaming streaming) {
        return limitLanes((usable() - streamedBase()) / (vertices() * streaming.bytesPerStreamedValue()), false);
    }

    /** The smallest heap that holds one snapshot's values without its edges. */
    long minMemory() {
        int bytes = program instanceof Program.Streaming s ? s.bytesPerStreamedValue() : program.bytesPerValue();
        return (streamedBase() + vertices() * bytes) / 3 * 4;
    }

    /** The approximate heap that any one snapshot needs with its edges, excluding an algorithm's own copies. */
    long memoryWithEdges() {
        long values = vertices() * (BYTES_PER_VERTEX + program.bytesPerValue());
        return (edgeBound() * peakBytesPerEdge() + values) / 3 * 4;
    }

    /** At the peak of loading, an edge is held both in an edge list and in the sorted arcs. */
    private int peakBytesPerEdge() {
        return program.layout().bytesPerArc() * (program.layout().mirrors(graph) ? 3 : 2);
    }

    /** The bytes that streaming needs besides the values. Each thread has buffers and a presence mask per vertex. */
    private long streamedBase() {
        long arcBytes = edgeBound() * program.layout().bytesPerArc();
        long perThread = Math.min(ArcStream.BYTES_PER_THREAD, arcBytes) + vertices() * Long.BYTES;
        return vertices() * STREAMED_BYTES_PER_VERTEX + streamingThreads() * perThread;
    }

    /** One thread consumes the arcs, so further readers would only wait for it. */
    int streamingThreads() {
        return Math.min(2, settings.parallelism());
    }

    private int limitLanes(long fitting, boolean forceRequested) {
        int requested = settings.batchSize() > 0 ? Math.min(Lanes.MAX_LANES, settings.batchSize()) : Lanes.MAX_LANES;
        return forceRequested ? requested : (int) Math.max(1, Math.min(requested, fitting));
    }

    /** Where contacts are aggregated, each gives its edge another weight, and so another arc, but at most one for each lane. */
    private long arcsOfBatch() {
        boolean reweighed =
                program.layout().hasWeights() && WeightRule.of(snapshots.view()).combinesContacts();
        long lanes = Math.min(Lanes.MAX_LANES, snapshots.size());
        return reweighed
                ? Math.min(graph.segments().total(SegmentSummary::activities), lanes * edgeBound())
                : edgeBound();
    }

    /** Changes of weight can make the real number higher. */
    private long edgeBound() {
        return program.layout().isHistory() ? graph.segments().total(SegmentSummary::activities) : graph.edgeBound();
    }

    private long usable() {
        return settings.memory() / 4 * 3;
    }

    private long vertices() {
        return Math.max(1, graph.vertexCount());
    }
}
