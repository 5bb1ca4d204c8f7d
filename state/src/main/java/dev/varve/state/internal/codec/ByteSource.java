package dev.varve.state.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdException;
import com.github.luben.zstd.util.Native;
import dev.varve.state.StoreException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Reads what a {@link ByteSink} wrote. Malformed bytes cause a {@link StoreException}. */
public final class ByteSource {
    /** Bit-packed values are read eight bytes at a time, so this many spare bytes must follow the last one. */
    static final int PADDING = 8;

    private final byte[] bytes;
    private final int limit;
    private final String origin;
    private int at;

    public ByteSource(byte[] bytes) {
        this(bytes, "stored data");
    }

    /** @param origin what errors call the bytes, usually the name of their file */
    public ByteSource(byte[] bytes, String origin) {
        this(bytes, bytes.length, origin);
    }

    ByteSource(byte[] bytes, int limit, String origin) {
        this.bytes = bytes;
        this.limit = limit;
        this.origin = origin;
    }

    /** Loads what the first read would have to wait for. */
    public static void prepare() {
        Native.load();
        new ByteSource(new byte[Long.BYTES]).getDouble();
    }

    /** The error for bytes that no writer can have produced. */
    public StoreException damaged(String how) {
        return StoreException.damaged(origin, how);
    }

    public int position() {
        return at;
    }

    public int getByte() {
        return bytes[take(1)] & 0xff;
    }

    int peekByte() {
        int value = getByte();
        at--;
        return value;
    }

    public long getUnsigned() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes[take(1)];
            value |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }

    public int getCount() {
        long count = getUnsigned();
        if (count < 0 || count > Integer.MAX_VALUE) {
            throw damaged("a count is out of range");
        }
        return (int) count;
    }

    public long getSigned() {
        long zigzag = getUnsigned();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    public double getDouble() {
        return Double.longBitsToDouble((long) ByteSink.LONGS.get(bytes, take(Long.BYTES)));
    }

    public void getRaw(byte[] into, int from, int count) {
        System.arraycopy(bytes, take(count), into, from, count);
    }

    public byte[] getBytes() {
        int start = take(getCount());
        return Arrays.copyOfRange(bytes, start, at);
    }

    void skip(int count) {
        take(count);
    }

    /** A copy of the bytes that were read since a {@link #position}. */
    byte[] readSince(int start) {
        return Arrays.copyOfRange(bytes, start, at);
    }

    /** Reads what {@link #getBytes} would if that equals {@code expected}, and otherwise reads nothing. */
    boolean takeIf(byte[] expected) {
        int before = at;
        int start = take(getCount());
        boolean same = Arrays.equals(bytes, start, at, expected, 0, expected.length);
        at = same ? at : before;
        return same;
    }

    public String getText() {
        return new String(getBytes(), UTF_8);
    }

    public <T> List<T> getList(Function<ByteSource, T> read) {
        List<T> items = new ArrayList<>();
        for (int left = getCount(); left > 0; left--) {
            items.add(read.apply(this));
        }
        return List.copyOf(items);
    }

    public ByteSource getCompressed() {
        int length = getCount();
        byte[] stored = getBytes();
        try {
            if (stored.length != length && Zstd.getFrameContentSize(stored) != length) {
                throw damaged("compressed bytes have the wrong length");
            }
            return new ByteSource(stored.length == length ? stored : Zstd.decompress(stored, length), origin);
        } catch (ZstdException | IndexOutOfBoundsException e) {
            throw damaged("compressed bytes are malformed");
        }
    }

    /** Returns at least 57 bits, from an offset in bits past the current byte. The caller handles an overrun. */
    long peekBits(int offset) {
        return (long) ByteSink.LONGS.get(bytes, at + (offset >>> 3)) >>> (offset & 7);
    }

    void skipBits(int count) {
        take((count + 7) >>> 3);
    }

    /** Consumes bytes, and returns the index of the first. */
    private int take(int count) {
        if (count > limit - at) {
            throw damaged("it is cut short");
        }
        at += count;
        return at - count;
    }
}
