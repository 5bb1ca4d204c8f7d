package dev.varve.state.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.Zstd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** Reads what a {@link ByteSink} wrote, from bytes whose checksum has been checked. */
public final class ByteSource {
    /** Bit-packed values are read eight bytes at a time, so so many spare bytes must follow the last. */
    static final int PADDING = 8;

    private final byte[] bytes;
    private int at;

    public ByteSource(byte[] bytes) {
        this.bytes = bytes;
    }

    public int position() {
        return at;
    }

    public int getByte() {
        return bytes[at++] & 0xff;
    }

    public long getUnsigned() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes[at++];
            value |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }

    public int getCount() {
        return Math.toIntExact(getUnsigned());
    }

    public long getSigned() {
        long zigzag = getUnsigned();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    public double getDouble() {
        at += 8;
        return Double.longBitsToDouble((long) ByteSink.LONGS.get(bytes, at - 8));
    }

    public void getRaw(byte[] into, int from, int count) {
        System.arraycopy(bytes, at, into, from, count);
        at += count;
    }

    public byte[] getBytes() {
        int count = getCount();
        Objects.checkFromIndexSize(at, count, bytes.length);
        at += count;
        return Arrays.copyOfRange(bytes, at - count, at);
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
        if (stored.length == length) {
            return new ByteSource(stored);
        } else if (Zstd.getFrameContentSize(stored) != length) {
            throw new IllegalStateException("compressed bytes do not have the length that is noted for them");
        }
        return new ByteSource(Zstd.decompress(stored, length));
    }

    /** At least 57 bits from an offset in bits past the current byte. */
    long peekBits(int offset) {
        return (long) ByteSink.LONGS.get(bytes, at + (offset >>> 3)) >>> (offset & 7);
    }

    void skipBits(int count) {
        at += (count + 7) >>> 3;
    }
}
