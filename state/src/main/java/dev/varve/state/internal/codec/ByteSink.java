package dev.varve.state.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.Zstd;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/** A growing array of bytes. {@link ByteSource} reads what it writes. */
public final class ByteSink {
    static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private byte[] bytes = new byte[64];
    private int size;
    private long pendingBits;
    private int pendingCount;

    public int size() {
        return size;
    }

    public void clear() {
        size = 0;
    }

    public byte[] toArray() {
        return Arrays.copyOf(bytes, size);
    }

    public void putByte(int value) {
        reserve(1);
        bytes[size++] = (byte) value;
    }

    /** Writes a varint: seven bits per byte, low bits first. */
    public void putUnsigned(long value) {
        reserve(10);
        long rest = value;
        for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
            bytes[size++] = (byte) (rest | 0x80);
        }
        bytes[size++] = (byte) rest;
    }

    public void putSigned(long value) {
        putUnsigned((value << 1) ^ (value >> 63));
    }

    public void putDouble(double value) {
        reserve(8);
        LONGS.set(bytes, size, Double.doubleToRawLongBits(value));
        size += 8;
    }

    public void putRaw(byte[] values, int from, int count) {
        reserve(count);
        System.arraycopy(values, from, bytes, size, count);
        size += count;
    }

    public void putBytes(byte[] values) {
        putUnsigned(values.length);
        putRaw(values, 0, values.length);
    }

    public void putText(String text) {
        putBytes(text.getBytes(UTF_8));
    }

    public <T> void putList(List<T> items, BiConsumer<T, ByteSink> write) {
        putUnsigned(items.size());
        items.forEach(item -> write.accept(item, this));
    }

    /** Writes another sink's bytes, compressed with Zstandard if that makes them shorter. */
    public void putCompressed(ByteSink other) {
        byte[] plain = other.toArray();
        byte[] packed = plain.length < 256 ? plain : Zstd.compress(plain);
        putUnsigned(plain.length);
        putBytes(packed.length < plain.length ? packed : plain);
    }

    /** Writes up to 56 bits, low bits first. Call {@link #endBits} after the last of these calls. */
    void putBits(long value, int count) {
        reserve(8);
        pendingBits |= value << pendingCount;
        pendingCount += count;
        LONGS.set(bytes, size, pendingBits);
        size += pendingCount >>> 3;
        pendingBits >>>= pendingCount & ~7;
        pendingCount &= 7;
    }

    void endBits() {
        putBits(0, -pendingCount & 7);
    }

    byte[] array() {
        return bytes;
    }

    private void reserve(int count) {
        if (bytes.length - size < count) {
            bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(size, count), size + size / 2));
        }
    }
}
