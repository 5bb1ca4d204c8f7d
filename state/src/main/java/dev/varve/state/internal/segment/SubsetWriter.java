package dev.varve.state.internal.segment;

import dev.varve.schemas.Op;
import dev.varve.state.internal.codec.PropertyCodec;
import dev.varve.state.internal.names.DictionaryWriter;
import dev.varve.state.internal.names.UnionDictionary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a segment with a subset of a history's names. Activities must be sorted and use the history's numbers. */
public final class SubsetWriter implements AutoCloseable {
    private final SegmentWriter writer;
    private final int[] vertexNumbers;
    private final int[] labelNumbers;
    private final BitSet vertices;
    private final ActivityColumns one = new ActivityColumns();

    public SubsetWriter(Path path, Grid grid, Segments history, BitSet vertices, BitSet labels) throws IOException {
        this.vertices = vertices;
        writer = new SegmentWriter(path, grid);
        vertexNumbers = write(history.vertices(), vertices, writer.vertices);
        labelNumbers = write(history.labels(), labels, writer.labels);
    }

    /**
     * Writes the activities of a region that pass a test, with only their own names. Returns false, and writes nothing,
     * if there are none.
     */
    public static boolean copy(Segments history, Region region, Predicate<ActivityCursor> kept, Path path)
            throws IOException {
        BitSet vertices = new BitSet();
        BitSet labels = new BitSet();
        long count = 0;
        for (ActivityCursor cursor = history.read(region); cursor.next(); ) {
            if (kept.test(cursor)) {
                cursor.markNames(vertices, labels);
                count++;
            }
        }
        if (count == 0) {
            return false;
        }
        try (SubsetWriter writer = new SubsetWriter(path, Grid.forActivities(count), history, vertices, labels)) {
            for (ActivityCursor cursor = history.read(region.andProperties()); cursor.next(); ) {
                if (kept.test(cursor)) {
                    writer.add(cursor);
                }
            }
            writer.finish();
        }
        return true;
    }

    /** As {@link SegmentWriter#arrange}, with the history's numbers. */
    public void arrange(int @Nullable [] targets, int[] load) {
        int[] united = vertices.stream().toArray();
        int[] renumbered = targets == null
                ? null
                : IntStream.of(targets).map(vertex -> vertexNumbers[vertex]).toArray();
        writer.arrange(renumbered, own -> load[united[own]]);
    }

    public void add(ActivityCursor activity) throws IOException {
        one.size = 0;
        activity.copyTo(one);
        addRenumbered();
    }

    /** Writes an {@code add_edge}, or with a negative {@code dst} an {@code add_vertex}, that came from no input. */
    public void addSynthetic(int src, int dst, int label, long time, double weight, Map<String, Object> properties) {
        one.size = 0;
        one.reserve(1);
        one.src[0] = src;
        one.dst[0] = dst;
        one.label[0] = label;
        one.op[0] = (byte) (dst < 0 ? Op.ADD_VERTEX : Op.ADD_EDGE).ordinal();
        one.time[0] = time;
        one.weight[0] = weight;
        one.properties[0] = PropertyCodec.encode(properties);
        try {
            addRenumbered();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void finish() throws IOException {
        writer.finish();
    }

    @Override
    public void close() throws IOException {
        writer.close();
    }

    private void addRenumbered() throws IOException {
        one.src[0] = vertexNumbers[one.src[0]];
        one.dst[0] = one.dst[0] < 0 ? ActivityColumns.NO_TARGET : vertexNumbers[one.dst[0]];
        one.label[0] = one.label[0] < 0 ? ActivityColumns.NO_LABEL : labelNumbers[one.label[0]];
        writer.add(one, 0);
    }

    private static int[] write(UnionDictionary names, BitSet wanted, DictionaryWriter out) throws IOException {
        int[] numbers = new int[names.size()];
        for (int name = wanted.nextSetBit(0); name >= 0; name = wanted.nextSetBit(name + 1)) {
            numbers[name] = out.size();
            out.add(names.bytes(name));
        }
        return numbers;
    }
}
