package dev.varve.state.internal.segment;

import dev.varve.schemas.Activity;
import dev.varve.state.internal.codec.PropertyCodec;
import java.util.Arrays;

/** Some of a {@link SegmentBuffer}'s activities, in columns. A plain edge list takes 17 bytes for each. */
final class BufferPage {
    int size;
    int[] src;
    int[] dst;
    byte[] op;
    final LazyLongs time = new LazyLongs();
    final LazyLongs label = new LazyLongs();
    final LazyLongs seq = new LazyLongs();
    final LazyLongs source = new LazyLongs();
    final LazyLongs position = new LazyLongs();

    /** In raw bits. */
    final LazyLongs weight = new LazyLongs();

    /** Where each row's properties are in {@link #propertyBytes}: the offset in the high half, and the length in the low. */
    final LazyLongs properties = new LazyLongs();

    private final LazyLongs[] columns = {time, label, seq, source, position, weight, properties};
    private byte[] propertyBytes = {};
    private int propertySize;

    /** After {@link #partition}, the first row of each bucket, and then the size. */
    int[] starts = {};

    /** Arrays that one thread reuses from page to page. */
    static final class Scratch {
        private int[] places = {};
        private int[] ints = {};
        private long[] longs = {};
    }

    BufferPage(int capacity) {
        src = new int[capacity];
        dst = new int[capacity];
        op = new byte[capacity];
    }

    int capacity() {
        return src.length;
    }

    int propertySize() {
        return propertySize;
    }

    long bytes() {
        long bytes = capacity() * (2L * Integer.BYTES + 1) + propertyBytes.length;
        for (LazyLongs column : columns) {
            bytes += column.bytes();
        }
        return bytes;
    }

    void grow(int capacity) {
        src = Arrays.copyOf(src, capacity);
        dst = Arrays.copyOf(dst, capacity);
        op = Arrays.copyOf(op, capacity);
        for (LazyLongs column : columns) {
            column.grow(capacity);
        }
    }

    /** Adds all of an activity but its ends. */
    void add(Activity activity, int labelNumber, long sourceNumber, long positionInSource) {
        int row = size++;
        Double given = activity.weight();
        op[row] = (byte) activity.op().ordinal();
        time.append(row, activity.time(), src.length);
        label.append(row, labelNumber, src.length);
        seq.append(row, activity.seq(), src.length);
        source.append(row, sourceNumber, src.length);
        position.append(row, positionInSource, src.length);
        weight.append(row, Double.doubleToRawLongBits(given == null ? Double.NaN : given), src.length);
        byte[] encoded = PropertyCodec.encode(activity.properties());
        properties.append(row, encoded == null ? 0 : store(encoded), src.length);
    }

    /** Gives the ends their sorted numbers, stores each edge under its owner, and counts the rows by {@code src >> shift}. */
    void renumber(int[] places, boolean directed, int shift, int[] bins) {
        for (int row = 0; row < size; row++) {
            int from = places[src[row]];
            int to = dst[row] == ActivityColumns.NO_TARGET ? dst[row] : places[dst[row]];
            boolean swap = EdgeOwner.isTarget(directed, from, to);
            src[row] = swap ? to : from;
            dst[row] = swap ? from : to;
            bins[src[row] >> shift]++;
        }
    }

    /** Sorts the rows stably by the bucket that {@code src >> shift} belongs to. */
    void partition(int[] bucketOfBin, int shift, int buckets, Scratch scratch) {
        if (scratch.places.length < size) {
            scratch.places = new int[size];
            scratch.ints = new int[size];
            scratch.longs = new long[size];
        }
        starts = new int[buckets + 1];
        count(bucketOfBin, shift, scratch.places);
        for (int bucket = 0; bucket < buckets; bucket++) {
            starts[bucket + 1] += starts[bucket];
        }
        place(starts.clone(), scratch.places);
        move(src, scratch.places, scratch.ints);
        move(dst, scratch.places, scratch.ints);
        move(op, scratch.places);
        for (LazyLongs column : columns) {
            if (column.values != null) {
                move(column.values, scratch.places, scratch.longs);
            }
        }
    }

    /** Reads a range of rows in order, which is far faster than meeting their cache lines one by one in another. */
    long prefetch(int from, int to) {
        long sum = 0;
        for (LazyLongs column : columns) {
            sum += column.values == null ? 0 : ActivityColumns.touch(column.values, from, to);
        }
        return sum;
    }

    /** Compares two rows of one pair as {@link ActivityColumns#compare} does. */
    int compare(int row, BufferPage page, int other, int[] labelPlaces) {
        int order = dst[row] == ActivityColumns.NO_TARGET
                ? 0
                : labelPlaces[(int) label.get(row)] - labelPlaces[(int) page.label.get(other)];
        order = order != 0 ? order : Long.compare(time.get(row), page.time.get(other));
        order = order != 0 ? order : Long.compare(seq.get(row), page.seq.get(other));
        order = order != 0 ? order : Long.compare(source.get(row), page.source.get(other));
        return order != 0 ? order : Long.compare(position.get(row), page.position.get(other));
    }

    /** @param where a value of {@link #properties} other than 0 */
    byte[] propertiesAt(long where) {
        int offset = (int) (where >>> Integer.SIZE);
        return Arrays.copyOfRange(propertyBytes, offset, offset + (int) where);
    }

    private long store(byte[] encoded) {
        int end = Math.addExact(propertySize, encoded.length);
        if (end > propertyBytes.length) {
            propertyBytes = Arrays.copyOf(propertyBytes, Math.max(end, propertySize + propertySize / 2));
        }
        System.arraycopy(encoded, 0, propertyBytes, propertySize, encoded.length);
        long where = (long) propertySize << Integer.SIZE | encoded.length;
        propertySize = end;
        return where;
    }

    private void count(int[] bucketOfBin, int shift, int[] buckets) {
        for (int row = 0; row < size; row++) {
            buckets[row] = bucketOfBin[src[row] >> shift];
            starts[buckets[row] + 1]++;
        }
    }

    /** Turns each row's bucket into its new position. */
    private void place(int[] next, int[] places) {
        for (int row = 0; row < size; row++) {
            places[row] = next[places[row]]++;
        }
    }

    private void move(int[] column, int[] places, int[] scratch) {
        for (int row = 0; row < size; row++) {
            scratch[places[row]] = column[row];
        }
        System.arraycopy(scratch, 0, column, 0, size);
    }

    private void move(long[] column, int[] places, long[] scratch) {
        for (int row = 0; row < size; row++) {
            scratch[places[row]] = column[row];
        }
        System.arraycopy(scratch, 0, column, 0, size);
    }

    private void move(byte[] column, int[] places) {
        byte[] old = column.clone();
        for (int row = 0; row < size; row++) {
            column[places[row]] = old[row];
        }
    }
}
