package dev.varve.state.internal.segment;

import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.Frame;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.names.Dictionary;
import dev.varve.state.internal.names.Renumbering;
import dev.varve.state.internal.storage.MappedFile;
import dev.varve.state.internal.storage.SoftPool;
import dev.varve.state.internal.storage.StoredFile;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An open segment. Its root holds its summary; its dictionaries of ids and of labels; the pages of its target order, if
 * it has one; where its columns start; an index for each slice of time; its index of properties; and, from format 2, where the counts of its labels and properties are.
 */
public final class Segment {
    static final String KIND = "VSEG";

    final StoredFile file;
    final int formatVersion;
    final Dictionary vertices;
    final Dictionary labels;
    final int[] columnStarts;
    final List<VersionIndex> slices;
    final PropertyIndex properties;
    final long firstSource;

    /** Null if all activities count. The summary and the dictionaries include hidden ones. */
    final @Nullable SourceLimit limit;

    final LongAdder blocksRead = new LongAdder();
    final SoftPool<StripeReader.Buffers> spareBuffers = new SoftPool<>(StripeReader.Buffers::new);

    /** By the offset of the stripe's first block. A stripe that was asked for only once has an empty reference. */
    private final Map<Long, SoftReference<@Nullable SourceRows>> sourceRows = new ConcurrentHashMap<>();

    private final LongAdder bytesRead = new LongAdder();
    private final SegmentSummary summary;
    private final List<Frame> orderPages;
    private final @Nullable Frame schemaFrame;
    private @Nullable TargetOrder order;
    private @Nullable SchemaCounter counter;
    private @Nullable Map<SchemaEntry, Long> schema;
    private @Nullable BitSet namedVertices;

    /** @param firstSource added to each activity's source: an import's rank is known only when it commits */
    public Segment(StoredFile stored, long firstSource) {
        this(stored, firstSource, null);
    }

    public Segment(StoredFile stored, long firstSource, @Nullable SourceLimit limit) {
        this.limit = limit;
        this.file = stored.counting(bytesRead);
        this.firstSource = firstSource;
        formatVersion = FramedFile.version(file, KIND);
        ByteSource root = FramedFile.root(file, KIND);
        summary = SegmentSummary.readFrom(root);
        vertices = new Dictionary(file, root);
        labels = new Dictionary(file, root);
        orderPages = root.getList(Frame::readFrom);
        columnStarts = root.getList(ByteSource::getCount).stream()
                .mapToInt(start -> start)
                .toArray();
        slices = root.getList(VersionIndex::readFrom);
        properties = PropertyIndex.readFrom(root);
        schemaFrame = formatVersion == 1 ? null : Frame.readFrom(root);
    }

    /** Opens a file that has not been committed. */
    public static Segment open(Path path) throws IOException {
        return new Segment(new MappedFile(path), 0);
    }

    public SegmentSummary summary() {
        return summary;
    }

    public long bytes() {
        return file.length();
    }

    public long blocks() {
        return allBlocks().count();
    }

    /** The number of blocks read since the segment was opened. */
    public long blocksRead() {
        return blocksRead.sum();
    }

    /** The bytes read since the segment was opened, including its root, dictionaries and indexes. */
    public long bytesRead() {
        return bytesRead.sum();
    }

    /** @throws StoreException if any frame fails its checksum */
    public void verify() {
        Stream.concat(vertices.frames(), labels.frames()).forEach(frame -> frame.read(file));
        orderPages.forEach(frame -> frame.read(file));
        allBlocks().forEach(block -> block.frame().read(file));
        properties.pages().forEach(page -> page.frame().read(file));
        Stream.ofNullable(schemaFrame).forEach(frame -> frame.read(file));
    }

    /** How many activities have each label and property. */
    synchronized Map<SchemaEntry, Long> schema() {
        if (schema == null) {
            schema = (limit == null ? counter() : SchemaCounter.scan(this)).counts(labels);
        }
        return schema;
    }

    /** Whether an activity that is not hidden names a vertex of the dictionary. */
    synchronized boolean names(int vertex) {
        if (limit == null
                || (namedVertices == null
                        && Segments.of(this)
                                .read(Region.ALL.sources(vertex, vertex + 1))
                                .next())) {
            return true;
        }
        if (namedVertices == null) {
            BitSet named = new BitSet();
            BitSet unused = new BitSet();
            for (ActivityCursor cursor = Segments.of(this).read(Region.ALL); cursor.next(); ) {
                cursor.markNames(named, unused);
            }
            namedVertices = named;
        }
        return namedVertices.get(vertex);
    }

    public boolean isLimited() {
        return limit != null;
    }

    /** For format 1 this reads all activities. Otherwise it counts hidden ones too. */
    synchronized SchemaCounter counter() {
        if (counter == null) {
            counter = schemaFrame == null ? SchemaCounter.scan(this) : SchemaCounter.readFrom(schemaFrame.read(file));
        }
        return counter;
    }

    /** Null if targets are numbered as the dictionary has them. */
    synchronized @Nullable TargetOrder order() {
        if (order == null && !orderPages.isEmpty()) {
            order = TargetOrder.read(file, orderPages, vertices.size());
        }
        return order;
    }

    /** A stripe by source, with sources that include {@link #firstSource}. Null on the first request, since a command makes no second. */
    @Nullable
    SourceRows sourceRows(VersionIndex.Stripe stripe) {
        long key = stripe.blocks().get(0).frame().offset();
        SoftReference<@Nullable SourceRows> known = sourceRows.get(key);
        SourceRows rows = known == null ? null : known.get();
        if (rows == null) {
            rows = known == null ? null : SourceRows.of(stripe, new StripeReader(allEdges(), List.of(stripe)));
            sourceRows.put(key, new SoftReference<>(rows));
        }
        return rows;
    }

    private SegmentScan allEdges() {
        return new SegmentScan(
                this,
                new Renumbering(null, vertices.size()),
                new Renumbering(null, labels.size()),
                Region.ALL.withoutVertexOperations(),
                ReadNeeds.ALL);
    }

    /** The column that a target's place falls in. */
    static int column(int[] columnStarts, int place) {
        int found = Arrays.binarySearch(columnStarts, place);
        return found >= 0 ? found : -found - 2;
    }

    Stream<VersionIndex.Stripe> stripes() {
        return slices.stream().flatMap(slice -> slice.stripes().stream());
    }

    private Stream<VersionIndex.Block> allBlocks() {
        return stripes().flatMap(stripe -> stripe.blocks().stream());
    }
}
