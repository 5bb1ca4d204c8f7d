package dev.varve.state.internal.segment;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.Frame;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.names.DictionaryWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a segment: first both dictionaries, then activities in the segment's order. Another thread encodes each full stripe while
 * the next one fills.
 */
final class SegmentWriter implements AutoCloseable {
    private static final int PROPERTY_BYTES_PER_ROW = 64;

    final DictionaryWriter vertices;
    final DictionaryWriter labels;

    private final FramedFile file;
    private final Grid grid;
    private final List<Slice> slices;
    private final StripeWriter stripes;
    private @Nullable TargetOrder order;
    private int[] columnStarts = {};
    private @Nullable ExecutorService encoder;

    /** Gives the columns of the stripe that is being encoded, once they can be filled again. */
    private CompletableFuture<ActivityColumns> encoding = CompletableFuture.completedFuture(new ActivityColumns());

    private static final class Slice {
        ActivityColumns stripe = new ActivityColumns();
        final List<VersionIndex.Stripe> written = new ArrayList<>();
        long propertyBytes;
    }

    SegmentWriter(Path path, Grid grid) throws IOException {
        this.grid = grid;
        file = new FramedFile(path, Segment.KIND);
        vertices = new DictionaryWriter(file);
        labels = new DictionaryWriter(file);
        stripes = new StripeWriter(file, !grid.isSequential());
        slices = Stream.generate(Slice::new).limit(grid.sliceEnds().length + 1L).toList();
    }

    /**
     * Sets the order of targets, and cuts the columns so that each has about as many activities. Without this call,
     * targets keep the dictionary's order, and each column has as many vertices.
     *
     * @param targets the vertex in each place, or null for the dictionary's order
     * @param load how many activities have each vertex as their target
     */
    void arrange(int @Nullable [] targets, IntUnaryOperator load) {
        order = targets == null ? null : TargetOrder.of(targets, vertices.size());
        int places = targets == null ? vertices.size() : targets.length;
        IntUnaryOperator loadAt = targets == null ? load : place -> load.applyAsInt(targets[place]);
        long total = IntStream.range(0, places).map(loadAt).asLongStream().sum();
        IntArrayList starts = IntArrayList.of(0);
        long before = 0;
        for (int place = 0; place < places; before += loadAt.applyAsInt(place++)) {
            if (place > 0 && starts.size() < grid.columns() && before * grid.columns() >= total * starts.size()) {
                starts.add(place);
            }
        }
        columnStarts = starts.toIntArray();
        stripes.arrange(order, columnStarts, places);
    }

    void add(ActivityColumns from, int row) throws IOException {
        int found = slices.size() == 1 ? 0 : Arrays.binarySearch(grid.sliceEnds(), from.time[row]);
        Slice slice = slices.get(found >= 0 ? found : -found - 1);
        ActivityColumns stripe = slice.stripe;
        // A full stripe is extended by up to half to finish its source, so that most vertices lie in one stripe.
        int full = grid.stripeActivities();
        if ((stripe.size >= full && (from.src[row] != stripe.src[stripe.size - 1] || stripe.size >= full * 3 / 2))
                || slice.propertyBytes > maxPropertyBytes()) {
            endStripe(slice);
        }
        slice.stripe.add(from, row);
        byte[] given = from.properties[row];
        slice.propertyBytes += given == null ? 0 : given.length;
    }

    void addAll(ActivityColumns rows) throws IOException {
        Slice slice = slices.get(0);
        long propertyBytes = slice.propertyBytes;
        for (int row = 0; row < rows.size; row++) {
            byte[] given = rows.properties[row];
            propertyBytes += given == null ? 0 : given.length;
        }
        if (slices.size() == 1
                && slice.stripe.size + rows.size <= grid.stripeActivities()
                && propertyBytes <= maxPropertyBytes()) {
            slice.stripe.add(rows, 0, rows.size);
            slice.propertyBytes = propertyBytes;
            return;
        }
        for (int row = 0; row < rows.size; row++) {
            add(rows, row);
        }
    }

    void finish() throws IOException {
        awaitEncoder();
        for (Slice slice : slices) {
            if (slice.stripe.size > 0) {
                slice.written.add(stripes.write(slice.stripe));
            }
        }
        ByteSink root = new ByteSink();
        stripes.summary().writeTo(root);
        vertices.finish(root);
        labels.finish(root);
        root.putList(order == null ? List.of() : order.writeTo(file), Frame::writeTo);
        root.putList(IntArrayList.wrap(columnStarts), (start, out) -> out.putUnsigned(start));
        root.putList(slices, (slice, out) -> new VersionIndex(slice.written).writeTo(out));
        stripes.finish(root);
        file.finish(root);
    }

    @Override
    public void close() throws IOException {
        if (encoder != null) {
            encoder.shutdown();
        }
        encoding.handle((done, failure) -> true).join();
        file.close();
    }

    private long maxPropertyBytes() {
        return (long) PROPERTY_BYTES_PER_ROW * grid.stripeActivities();
    }

    private void endStripe(Slice slice) throws IOException {
        ActivityColumns full = slice.stripe;
        slice.stripe = awaitEncoder();
        slice.propertyBytes = 0;
        encoder = encoder != null
                ? encoder
                : Executors.newSingleThreadExecutor(work -> new Thread(work, "varve-encoder"));
        encoding = CompletableFuture.supplyAsync(
                () -> {
                    try {
                        slice.written.add(stripes.write(full));
                        full.size = 0;
                        return full;
                    } catch (IOException e) {
                        throw new CompletionException(e);
                    }
                },
                encoder);
    }

    private ActivityColumns awaitEncoder() throws IOException {
        if (columnStarts.length == 0) {
            arrange(null, vertex -> 1);
        }
        try {
            return encoding.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof IOException failure) {
                throw failure;
            } else if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : e;
        }
    }
}
