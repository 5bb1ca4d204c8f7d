package dev.varve.state.segment;

import dev.varve.state.names.Names;
import dev.varve.state.names.Renumbering;
import dev.varve.state.storage.Scratch;
import java.io.IOException;
import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;

/** Several segments read as one history, with one numbering of ids and one of labels. Any thread may read it. */
public final class Segments {
    private static final int SAMPLES = 4096;

    private final List<Segment> segments;
    private final Names vertices;
    private final Names labels;

    private Segments(List<Segment> segments, Names vertices, Names labels) {
        this.segments = segments;
        this.vertices = vertices;
        this.labels = labels;
    }

    public static Segments of(List<Segment> segments) throws IOException {
        return new Segments(
                segments,
                Names.of(segments.stream().map(segment -> segment.vertices).toList()),
                Names.of(segments.stream().map(segment -> segment.labels).toList()));
    }

    /** Writes the activities of all the segments as one scratch file, with one stripe of each in the heap. */
    public static Path merge(List<Segment> segments, Grid grid, Scratch scratch) throws IOException {
        Path path = scratch.newPath();
        try (SegmentWriter writer = new SegmentWriter(path, grid)) {
            IntFunction<IntBuffer> memory =
                    count -> count < 1 << 16 ? IntBuffer.allocate(count) : scratch.newInts(count);
            Segments all = new Segments(
                    segments,
                    Names.merge(segments.stream().map(each -> each.vertices).toList(), memory, writer.vertices::add),
                    Names.merge(segments.stream().map(each -> each.labels).toList(), memory, writer.labels::add));
            for (ActivityCursor cursor = all.read(Region.ALL.andProperties()); cursor.next(); ) {
                cursor.copyTo(writer);
            }
            writer.finish();
        }
        return path;
    }

    public Names vertices() {
        return vertices;
    }

    public Names labels() {
        return labels;
    }

    /** A figure of the segments' summaries, summed. */
    public long total(ToLongFunction<SegmentSummary> figure) {
        return segments.stream().map(Segment::summary).mapToLong(figure).sum();
    }

    public ActivityCursor read(Region region) {
        List<StripeReader> readers = new ArrayList<>();
        for (int i = 0; i < segments.size(); i++) {
            if (segments.get(i).summary().firstTime() <= region.until()) {
                readers.add(new StripeReader(segments.get(i), vertices.renumbering(i), labels.renumbering(i), region));
            }
        }
        return new ActivityCursor(readers);
    }

    /**
     * Cuts a range of vertices into parts with about as many activities each, judging by the indexes alone.
     *
     * @param bothEnds whether an activity counts for its target as well as its source
     * @return the parts' bounds, from {@code from} to {@code to}; a part may be empty
     */
    public int[] split(int from, int to, int parts, boolean bothEnds) {
        Histogram load = new Histogram(from, to, SAMPLES);
        for (int i = 0; i < segments.size(); i++) {
            Renumbering united = vertices.renumbering(i);
            for (VersionIndex.Stripe stripe : segments.get(i).index.stripes()) {
                long activities = 0;
                for (VersionIndex.Block block : stripe.blocks()) {
                    activities += block.activities();
                    if (bothEnds && block.firstDst() >= 0) {
                        load.spread(united.apply(block.firstDst()), united.apply(block.lastDst()), block.activities());
                    }
                }
                load.spread(united.apply(stripe.firstSrc()), united.apply(stripe.lastSrc()), activities);
            }
        }
        return load.quantiles(parts);
    }
}
