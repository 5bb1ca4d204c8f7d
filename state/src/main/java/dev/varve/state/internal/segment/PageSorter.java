package dev.varve.state.internal.segment;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sorts pages of activities into a segment's order. Each page is first cut into buckets of sources, in parallel. A bucket's rows
 * from all pages then fit the processor's cache, where they are sorted.
 */
final class PageSorter {
    private static final int BIN_BITS = 16;
    private static final int ROWS_PER_BUCKET = 1 << 14;
    private static final int MAX_BUCKETS = 1 << 12;

    private final BufferPage[] pages;
    private final int[] labelPlaces;
    private final RowGatherer gatherer;
    private final StripeOrder order = new StripeOrder();
    private final ActivityColumns sorted = new ActivityColumns();

    // For each row of the current bucket, in order of arrival: its ends, its page, and its row there.
    private int[] sources = {};
    private int[] targets = {};
    private int[] pageOf = {};
    private int[] rowOf = {};

    /** Keeps the reads that fill the cache from being dropped. */
    @SuppressWarnings("UnusedVariable")
    private long fetched;

    PageSorter(List<BufferPage> pages, int[] labelPlaces) {
        this.pages = pages.toArray(new BufferPage[0]);
        this.labelPlaces = labelPlaces;
        gatherer = new RowGatherer(this.pages, labelPlaces);
        sorted.reserve(RowGatherer.ROWS);
    }

    /** @param places each vertex's sorted number */
    void write(int[] places, boolean directed, SegmentWriter writer) throws IOException {
        int shift = Math.max(0, Integer.SIZE - Integer.numberOfLeadingZeros(places.length) - BIN_BITS);
        int threads = Math.min(pages.length, Runtime.getRuntime().availableProcessors());
        int[][] bins = new int[threads][(places.length >> shift) + 1];
        forEachPage(threads, (page, thread) -> page.renumber(places, directed, shift, bins[thread]));
        int[] bucketOfBin = new int[bins[0].length];
        IntArrayList firstBins = chooseBuckets(bins, bucketOfBin);
        List<BufferPage.Scratch> scratches =
                Stream.generate(BufferPage.Scratch::new).limit(threads).toList();
        forEachPage(
                threads,
                (page, thread) -> page.partition(bucketOfBin, shift, firstBins.size() - 1, scratches.get(thread)));
        for (int bucket = 0; bucket + 1 < firstBins.size(); bucket++) {
            collect(bucket);
            order.sortBy(targets, ActivityColumns.NO_TARGET, places.length);
            order.sortBy(sources, firstBins.getInt(bucket) << shift, (int)
                    Math.min(places.length, (long) firstBins.getInt(bucket + 1) << shift));
            sortPairs();
            for (int from = 0; from < order.size; from += RowGatherer.ROWS) {
                gather(from, Math.min(order.size, from + RowGatherer.ROWS));
                writer.addAll(sorted);
            }
        }
    }

    private void forEachPage(int threads, ObjIntConsumer<BufferPage> work) {
        IntStream.range(0, threads).parallel().forEach(thread -> {
            for (int page = thread; page < pages.length; page += threads) {
                work.accept(pages[page], thread);
            }
        });
    }

    /** Returns the first bin of each bucket, and then the number of bins. */
    private IntArrayList chooseBuckets(int[][] bins, int[] bucketOfBin) {
        long total = Stream.of(pages).mapToLong(page -> page.size).sum();
        long wanted = Math.max(ROWS_PER_BUCKET, total / MAX_BUCKETS);
        IntArrayList firsts = IntArrayList.of(0);
        long rows = 0;
        for (int bin = 0; bin < bucketOfBin.length; bin++) {
            if (rows >= wanted) {
                firsts.add(bin);
                rows = 0;
            }
            bucketOfBin[bin] = firsts.size() - 1;
            for (int[] own : bins) {
                rows += own[bin];
            }
        }
        firsts.add(bucketOfBin.length);
        return firsts;
    }

    private void collect(int bucket) {
        int count = 0;
        for (BufferPage page : pages) {
            count += page.starts[bucket + 1] - page.starts[bucket];
        }
        if (sources.length < count) {
            sources = new int[count + Math.min(count, ROWS_PER_BUCKET)];
            targets = new int[sources.length];
            pageOf = new int[sources.length];
            rowOf = new int[sources.length];
        }
        order.clear(count);
        for (int page = 0; page < pages.length; page++) {
            collect(page, pages[page].starts[bucket], pages[page].starts[bucket + 1]);
        }
    }

    private void collect(int page, int from, int to) {
        fetched = pages[page].prefetch(from, to);
        System.arraycopy(pages[page].src, from, sources, order.size, to - from);
        System.arraycopy(pages[page].dst, from, targets, order.size, to - from);
        for (int row = from, at = order.size; row < to; row++, at++) {
            order.rows[at] = at;
            pageOf[at] = page;
            rowOf[at] = row;
        }
        order.size += to - from;
    }

    /** Only rows with the same two ends need comparing, and those have mostly arrived in order. */
    private void sortPairs() {
        for (int from = 0; from < order.size; ) {
            from = sortPair(from);
        }
    }

    /** Sorts the rows of the pair at a position, and returns the position after them. */
    private int sortPair(int from) {
        int[] rows = order.rows;
        int dst = targets[rows[from]];
        boolean inOrder = true;
        int to = from + 1;
        for (; to < order.size && targets[rows[to]] == dst && sources[rows[to]] == sources[rows[from]]; to++) {
            inOrder = inOrder && compare(rows[to - 1], rows[to]) < 0;
        }
        if (!inOrder) {
            IntArrays.quickSort(rows, from, to, this::compare);
        }
        return to;
    }

    private int compare(int at, int other) {
        int found = pages[pageOf[at]].compare(rowOf[at], pages[pageOf[other]], rowOf[other], labelPlaces);
        return found != 0 ? found : at - other;
    }

    private void gather(int from, int to) {
        sorted.size = to - from;
        for (int i = from; i < to; i++) {
            int at = order.rows[i];
            sorted.src[i - from] = sources[at];
            sorted.dst[i - from] = targets[at];
            gatherer.choose(i - from, pageOf[at], rowOf[at]);
        }
        gatherer.copyTo(sorted);
    }
}
