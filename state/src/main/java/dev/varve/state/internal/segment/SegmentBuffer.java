package dev.varve.state.internal.segment;

import dev.varve.schemas.Activity;
import dev.varve.state.internal.names.DictionaryBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects activities in memory, in any order, and writes them as one segment. */
public final class SegmentBuffer {
    /** What {@link PageSorter} needs for each row, if all have one source. */
    private static final int SORTING_BYTES_PER_ROW = 6 * Integer.BYTES;

    private static final int MIN_PAGE = 16;

    /** A little under a power of two, so that the columns of a full page fill whole regions of the heap. */
    private static final int MAX_PAGE = (1 << 21) - 8;

    private static final int MAX_PROPERTY_BYTES = 1 << 28;

    /** Ids are looked up for this many activities at once. */
    private static final int PENDING = 64;

    private final boolean directed;
    private final int maxPage;
    private final DictionaryBuilder vertices = new DictionaryBuilder();
    private final DictionaryBuilder labels = new DictionaryBuilder();
    private final List<BufferPage> pages = new ArrayList<>();
    private BufferPage last = new BufferPage(MIN_PAGE);
    private long bytesOfFullPages;
    private int size;
    private @Nullable String lastLabel;
    private int lastLabelNumber;

    // The ends of the last page's latest rows, which have no numbers yet. A vertex operation's target is empty.
    private final String[] ids = new String[2 * PENDING];
    private final long[] keys = new long[2 * PENDING];
    private int pending;

    public SegmentBuffer(boolean directed) {
        this(directed, MAX_PAGE);
    }

    /** @param maxPage the most rows for which room is made at once */
    SegmentBuffer(boolean directed, long maxPage) {
        this.directed = directed;
        this.maxPage = (int) Math.max(MIN_PAGE, Math.min(MAX_PAGE, maxPage));
        pages.add(last);
    }

    /** Activities of one edge or vertex that share an {@link OrderKey} keep the order in which they were added. */
    public void add(Activity activity, long source, long position) {
        if (last.size == last.capacity() || last.propertySize() > MAX_PROPERTY_BYTES) {
            makeRoom();
        }
        boolean labelled = activity.op().isEdge() || !activity.label().isEmpty();
        if (labelled && !activity.label().equals(lastLabel)) {
            lastLabel = activity.label();
            lastLabelNumber = labels.number(lastLabel);
        }
        last.add(activity, labelled ? lastLabelNumber : ActivityColumns.NO_LABEL, source, position);
        size = Math.incrementExact(size);
        note(activity.src());
        note(activity.dst());
        if (pending == ids.length) {
            numberEnds();
        }
    }

    public int size() {
        return size;
    }

    /** About how much heap the buffer takes, also while it is written. */
    public long bytes() {
        return bytesOfFullPages
                + last.bytes()
                + (long) size * SORTING_BYTES_PER_ROW
                + vertices.bytes()
                + labels.bytes();
    }

    /** Writes the segment. The buffer cannot be used afterwards. */
    public void writeTo(Path path, Grid grid) throws IOException {
        numberEnds();
        try (SegmentWriter writer = new SegmentWriter(path, grid)) {
            int[] places = vertices.writeSorted(writer.vertices);
            new PageSorter(pages, labels.writeSorted(writer.labels)).write(places, directed, writer);
            writer.finish();
        }
    }

    /** A short id is all in its key. Not keeping it spares the garbage collector's write barrier. */
    private void note(String id) {
        long key = DictionaryBuilder.key(id);
        if (key < 0) {
            ids[pending] = id;
        }
        keys[pending++] = key;
    }

    private void numberEnds() {
        vertices.prefetch(keys, pending);
        for (int i = 0, row = last.size - pending / 2; i < pending; i += 2, row++) {
            last.src[row] = vertices.number(ids[i], keys[i]);
            last.dst[row] = keys[i + 1] == 0 ? ActivityColumns.NO_TARGET : vertices.number(ids[i + 1], keys[i + 1]);
        }
        pending = 0;
    }

    private void makeRoom() {
        numberEnds();
        if (last.capacity() < maxPage && last.size == last.capacity()) {
            last.grow(Math.min(maxPage, 4 * last.capacity()));
            return;
        }
        bytesOfFullPages += last.bytes();
        last = new BufferPage(last.capacity());
        pages.add(last);
    }
}
