package dev.varve.state.internal.segment;

import dev.varve.state.internal.names.Dictionary;
import dev.varve.state.internal.names.Renumbering;
import dev.varve.state.internal.names.UnionDictionary;
import dev.varve.state.internal.storage.ScratchFolder;
import java.io.IOException;
import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * Several segments read as one history, with one numbering of ids and one of labels. Thread-safe. A part of the history
 * may be stored in several layouts, and each read uses the cheapest.
 */
public record Segments(List<Part> parts, UnionDictionary vertices, UnionDictionary labels) {
    private static final int SAMPLES = 4096;

    /** @param layouts segments with the same activities and dictionaries; the layout by vertex comes first */
    record Part(int index, List<Segment> layouts) {
        Segment first() {
            return layouts.get(0);
        }

        SegmentSummary summary() {
            return first().summary();
        }
    }

    /** @param layouts for each part of the history, its layouts */
    public static Segments of(List<List<Segment>> layouts) {
        List<Part> parts = partsOf(layouts);
        UnionDictionary vertices = UnionDictionary.of(dictionaries(parts, segment -> segment.vertices));
        return new Segments(parts, vertices, UnionDictionary.of(dictionaries(parts, segment -> segment.labels)));
    }

    public static Segments of(Segment segment) {
        return of(List.of(List.of(segment)));
    }

    /** Writes the activities of all the segments as one scratch file, with one stripe of each in the heap. */
    public static Path merge(List<Segment> segments, Grid grid, ScratchFolder scratch) throws IOException {
        Path path = scratch.newPath();
        try (SegmentWriter writer = new SegmentWriter(path, grid)) {
            IntFunction<IntBuffer> memory =
                    count -> count < 1 << 16 ? IntBuffer.allocate(count) : scratch.newInts(count);
            List<Part> parts = partsOf(segments.stream().map(List::of).toList());
            Segments all = new Segments(
                    parts,
                    UnionDictionary.merge(dictionaries(parts, each -> each.vertices), memory, writer.vertices::add),
                    UnionDictionary.merge(dictionaries(parts, each -> each.labels), memory, writer.labels::add));
            for (ActivityCursor cursor = all.read(Region.ALL.andProperties()); cursor.next(); ) {
                cursor.copyTo(writer);
            }
            writer.finish();
        }
        return path;
    }

    /** A view of some parts, chosen by their index in {@link #of}. It keeps the numbering of the whole. */
    public Segments only(IntPredicate wanted) {
        return new Segments(
                parts.stream().filter(part -> wanted.test(part.index)).toList(), vertices, labels);
    }

    /** As {@link #only}, chosen by each part's first layout. */
    public Segments where(Predicate<Segment> wanted) {
        return new Segments(
                parts.stream().filter(part -> wanted.test(part.first())).toList(), vertices, labels);
    }

    /** Each part alone, with the numbering of the whole. */
    public List<Segments> apart() {
        return parts.stream()
                .map(part -> new Segments(List.of(part), vertices, labels))
                .toList();
    }

    /** Sums a figure of the parts' summaries. */
    public long total(ToLongFunction<SegmentSummary> figure) {
        return parts.stream().map(Part::summary).mapToLong(figure).sum();
    }

    /** The time of the earliest activity, or 0 if there is none. */
    public long firstTime() {
        for (Part part : parts) {
            if (part.first().limit != null) {
                return part.first().limit.firstTime();
            }
        }
        return parts.stream()
                .mapToLong(part -> part.summary().firstTime())
                .min()
                .orElse(0);
    }

    public ActivityCursor read(Region region) {
        return new ActivityCursor(readers(region, ReadNeeds.ALL));
    }

    public ChunkReader readChunks(Region region, ReadNeeds needs) {
        return new ChunkReader(readers(region.withoutProperties(), needs));
    }

    /** Whether some contact may have kept the weight that an earlier activity gave its edge. */
    public boolean mayInheritWeights() {
        boolean weights = false;
        boolean bareContacts = false;
        for (Part part : parts) {
            if (part.first().formatVersion == 1) {
                return true;
            }
            weights |= part.first().counter().hasWeights();
            bareContacts |= part.first().counter().hasContactsWithoutWeight();
        }
        return weights && bareContacts;
    }

    /** False only if no activity has a weight. */
    public boolean mayHaveWeights() {
        for (Part part : parts) {
            if (part.first().formatVersion == 1 || part.first().counter().hasWeights()) {
                return true;
            }
        }
        return false;
    }

    private List<StripeReader> readers(Region region, ReadNeeds needs) {
        List<SegmentScan> scans = new ArrayList<>();
        List<List<VersionIndex.Stripe>> slices = new ArrayList<>();
        for (Part part : parts) {
            if (region.overlaps(part.summary().firstTime(), part.summary().lastTime())) {
                SegmentScan scan = cheapestScan(part, region, needs.forMerging());
                for (List<VersionIndex.Stripe> slice : scan.slices()) {
                    scans.add(scan);
                    slices.add(slice);
                }
            }
        }
        List<StripeReader> readers = new ArrayList<>();
        for (int i = 0; i < scans.size(); i++) {
            readers.add(new StripeReader(
                    scans.size() == 1 && !needs.orderKeys() ? scans.get(i).needing(needs) : scans.get(i),
                    slices.get(i)));
        }
        return readers;
    }

    private SegmentScan cheapestScan(Part part, Region region, ReadNeeds needs) {
        List<SegmentScan> scans = new ArrayList<>();
        for (Segment layout : part.layouts) {
            scans.add(new SegmentScan(
                    layout, vertices.renumbering(part.index), labels.renumbering(part.index), region, needs));
        }
        // The layout by time only pays if it leaves some time out.
        boolean allTimes = region.since() <= part.summary().firstTime()
                && region.until() >= part.summary().lastTime();
        return scans.size() == 1
                        || allTimes
                        || scans.get(0).cost() <= scans.get(1).cost()
                ? scans.get(0)
                : scans.get(1);
    }

    public GraphSchema schema() {
        SortedMap<SchemaEntry, Long> counts = new TreeMap<>(SchemaEntry.ORDER);
        parts.forEach(part -> part.first().schema().forEach((entry, count) -> counts.merge(entry, count, Long::sum)));
        return new GraphSchema(counts);
    }

    /** Whether a label belongs to any edge, and not just to vertices. */
    public boolean isEdgeLabel(int label) {
        SchemaEntry entry = new SchemaEntry(SchemaEntry.Kind.EDGE_LABEL, labels.name(label), "");
        return entry.name().isEmpty()
                || parts.stream()
                        .anyMatch(part -> labels.renumbering(part.index).find(label) >= 0
                                && ((part.first().formatVersion == 1
                                                && !part.first().isLimited())
                                        || part.first().schema().containsKey(entry)));
    }

    /** Whether any activity names a vertex. Only under a {@link SourceLimit} does the dictionary have others. */
    public boolean names(int vertex) {
        boolean limited = false;
        for (Part part : parts) {
            limited |= part.first().isLimited();
        }
        return !limited
                || parts.stream().anyMatch(part -> {
                    int own = vertices.renumbering(part.index).find(vertex);
                    return own >= 0 && part.first().names(own);
                });
    }

    /** The vertices that may have set a property; see {@link PropertyIndex}. */
    public BitSet withProperty(int hash) {
        BitSet found = new BitSet();
        for (Part part : parts) {
            Renumbering united = vertices.renumbering(part.index);
            part.first().properties.find(part.first().file, hash, own -> found.set(united.apply(own)));
        }
        return found;
    }

    /** The grid of the largest part that starts at or before a time. */
    public Tiling tiling(long until) {
        return parts.stream()
                .filter(part -> part.summary().firstTime() <= until)
                .max(Comparator.comparingLong(part -> part.summary().activities()))
                .map(part -> new Tiling(part.first(), vertices.renumbering(part.index), vertices.size()))
                .orElseGet(() -> new Tiling(null, null, vertices.size()));
    }

    /**
     * Cuts a range of vertices into pieces with about as many activities each, judging by the indexes alone.
     *
     * @param bothEnds whether an activity counts for its target as well as its source
     * @return the pieces' bounds, from {@code from} to {@code to}; a piece may be empty
     */
    public int[] split(int from, int to, int pieces, boolean bothEnds) {
        Histogram load = new Histogram(from, to, SAMPLES);
        for (Part part : parts) {
            Renumbering united = vertices.renumbering(part.index);
            part.first().stripes().forEach(stripe -> {
                long activities = stripe.activities();
                int first = united.apply(stripe.firstSrc());
                load.spread(first, united.apply(stripe.lastSrc()), activities);
                if (bothEnds) {
                    // An undirected edge's other end is some larger id.
                    load.spread(first, vertices.size() - 1, activities);
                }
            });
        }
        return load.quantiles(pieces);
    }

    private static List<Dictionary> dictionaries(List<Part> parts, Function<Segment, Dictionary> which) {
        return parts.stream().map(Part::first).map(which).toList();
    }

    private static List<Part> partsOf(List<List<Segment>> layouts) {
        return IntStream.range(0, layouts.size())
                .mapToObj(i -> new Part(i, layouts.get(i)))
                .toList();
    }
}
