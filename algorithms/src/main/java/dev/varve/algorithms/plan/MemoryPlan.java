package dev.varve.algorithms.plan;

import dev.varve.algorithms.batch.ArcStream;
import dev.varve.algorithms.step.Program;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.Presence;
import dev.varve.state.internal.replay.SpanCounts;
import dev.varve.state.internal.segment.SegmentSummary;

/**
 * Works out the heap that each way of running a program needs, before anything is allocated for it. Counts of edges are those of
 * {@link SpanCounts}, for some consecutive snapshots.
 *
 * @param memory the bytes of heap that the run may use
 */
public record MemoryPlan(NumberedGraph graph, Program program, int threads, long memory) {
    /** For row numbers, presence masks, offsets and the like. */
    private static final int BYTES_PER_VERTEX = 64;

    private static final int STREAMED_BYTES_PER_VERTEX = 16;

    /** A thread that decodes holds a stripe of the store in columns. */
    private static final int DECODER_BYTES = 5 << 20;

    private static final int DECODER_BYTES_PER_ACTIVITY = 100;

    /** A row that waits to be written: a vertex and a few values, in arrays that grow. */
    private static final int BYTES_PER_ROW = 32;

    /** A pending arc is kept at several levels of an incremental plan, and in arrays that grow. */
    private static final int BYTES_PER_PENDING_ARC = 48;

    private static final long MAX_ARRAY = Integer.MAX_VALUE - 8;

    /** Stands for a plan that no heap can hold, because an array would be too long. */
    private static final long TOO_LARGE = Long.MAX_VALUE / 8;

    /** Whether a need leaves the garbage collector room to work. */
    public boolean fits(long bytes) {
        return heapFor(bytes) <= memory;
    }

    /** The heap that holds some bytes with that room. */
    public static long heapFor(long bytes) {
        return bytes / 3 * 4;
    }

    /** From the store's statistics alone: counts that those of any snapshots under a view are not expected to exceed. */
    public SpanCounts bound(Snapshots snapshots) {
        // Each span starts with an activity. A view can cut it, where a contact leaves a window or a vertex fails a
        // filter.
        int cuts = snapshots.view().isPlain() ? 1 : 4;
        SpanCounts counts = new SpanCounts(snapshots.size());
        counts.addEverywhere(cuts * graph.segments().total(SegmentSummary::activities));
        return counts;
    }

    /** The most snapshots to read in one pass, for which the vertices' presence takes a small part of the memory. */
    public int maxSnapshots() {
        return Presence.maxSnapshots(graph.vertexCount(), threads, memory / 16);
    }

    /**
     * The peak for the first {@code count} snapshots, in batches of lanes.
     *
     * @param lanes including those that a batch repeats
     */
    public long forLanes(SpanCounts counts, int count, int lanes) {
        long edges = 0;
        long changing = 0;
        for (int first = 0; first < count; first += Math.max(1, lanes - program.lookBack())) {
            edges = Math.max(edges, counts.overlapping(first, Math.min(count, first + lanes)));
            changing = Math.max(changing, counts.changes(first, Math.min(count, first + lanes)));
        }
        long work = program.bytesForEdges(edges, Math.min(edges, changing)) + values(Math.min(count, lanes));
        // The loaded edges are freed before the last batch is computed.
        long beside = count <= lanes ? Math.max(loaded(counts, count), work) : loaded(counts, count) + work;
        return arcs(edges) + vertices() * BYTES_PER_VERTEX + beside;
    }

    /** The peak for one batch on {@link #threads} partitions in this process. Each may have a row for every vertex. */
    public long forPartitions(SpanCounts counts, int lanes) {
        // An edge between two partitions is loaded by both if they need their in-edges.
        int copies = program.layout().mirrors(graph) && threads > 1 ? 2 : 1;
        return forLanes(counts, lanes, lanes)
                + (copies - 1) * loaded(counts, lanes)
                + (threads + 1) * values(lanes)
                + (threads - 1) * vertices() * BYTES_PER_VERTEX;
    }

    /** @param wave the edges that a {@link SnapshotWave} holds */
    public long forSnapshots(SpanCounts counts, long largest, long wave, int side, int heldSnapshots) {
        long perThread = arcs(largest) + program.bytesForEdges(largest, 0) + vertices() * BYTES_PER_VERTEX + values(2);
        long waveBytes = wave > MAX_ARRAY ? TOO_LARGE : wave * (program.layout().bytesPerLoadedEdge() - Integer.BYTES);
        return loaded(counts, counts.snapshots())
                + waveBytes
                + Math.min(TOO_LARGE / side, perThread) * side
                + heldSnapshots * vertices() * BYTES_PER_ROW;
    }

    public long forIncremental(SpanCounts counts) {
        int count = counts.snapshots();
        int levels = Integer.SIZE - Integer.numberOfLeadingZeros(count) + 1;
        long pending = counts.changes(0, count) * BYTES_PER_PENDING_ARC;
        return arcs(counts.overlapping(0, count))
                + vertices() * BYTES_PER_VERTEX
                + loaded(counts, count)
                + pending
                + vertices() * levels * Double.BYTES;
    }

    /** How many lanes fit if the edges stay in the store. */
    public int streamedLanes(Program.Streaming streaming, int maxLanes) {
        long fitting = (memory / 4 * 3 - streamedBase()) / (vertices() * streaming.bytesPerStreamedValue());
        return (int) Math.max(1, Math.min(Math.min(maxLanes, MAX_ARRAY / vertices()), fitting));
    }

    /** The bytes of one snapshot's values without its edges. */
    public long minimum() {
        int bytes = program instanceof Program.Streaming streaming
                ? streaming.bytesPerStreamedValue()
                : program.bytesPerValue();
        return streamedBase() + vertices() * bytes;
    }

    /** One thread consumes streamed arcs, so further readers would only wait for it. */
    public int streamingThreads() {
        return Math.min(2, threads);
    }

    /** The bytes that streaming needs besides the values. Each thread has buffers and a presence mask per vertex. */
    private long streamedBase() {
        long perThread = Math.min(
                        ArcStream.BYTES_PER_THREAD,
                        graph.edgeBound() * program.layout().bytesPerArc())
                + vertices() * Long.BYTES;
        return vertices() * STREAMED_BYTES_PER_VERTEX + streamingThreads() * perThread;
    }

    private long loaded(SpanCounts counts, int count) {
        long decoders = graph.segments()
                .total(part ->
                        Math.min((long) threads * DECODER_BYTES, part.activities() * DECODER_BYTES_PER_ACTIVITY));
        return counts.overlapping(0, count) * program.layout().bytesPerLoadedEdge() + decoders;
    }

    private long arcs(long edges) {
        long arcs = edges * (program.layout().mirrors(graph) ? 2 : 1);
        return arcs > MAX_ARRAY ? TOO_LARGE : arcs * program.layout().bytesPerArc();
    }

    /** A partly used SIMD vector takes as much room as a full one. */
    private long values(int lanes) {
        long slots = vertices() * (lanes <= 2 ? lanes : lanes <= 8 ? 8 : (lanes + 15) / 16 * 16);
        boolean tooLong = lanes > 2 && (slots > MAX_ARRAY || slots * program.bytesPerValue() / Long.BYTES > MAX_ARRAY);
        return tooLong
                ? TOO_LARGE / (threads + 2)
                : slots * program.bytesPerValue() + vertices() * program.bytesPerRow();
    }

    private long vertices() {
        return Math.max(1, graph.vertexCount());
    }
}
