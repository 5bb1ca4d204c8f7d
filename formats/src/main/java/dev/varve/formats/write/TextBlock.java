package dev.varve.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;

/** Text in UTF-8, in a growing array. */
final class TextBlock extends Writer {
    private static final int MAX_LONG = 20;

    private byte[] bytes;
    private int size;

    /** How many cells were changed so that a spreadsheet does not run them. */
    long guardedCells;

    /** The first half of a surrogate pair that a write ended with, or 0. */
    private char pending;

    TextBlock(int capacity) {
        bytes = new byte[capacity];
    }

    int size() {
        return size;
    }

    void put(char ascii) {
        reserve(1);
        bytes[size++] = (byte) ascii;
    }

    void put(long number) {
        reserve(MAX_LONG);
        size = NumberOutput.outputLong(number, bytes, size);
    }

    void put(byte[] encoded) {
        reserve(encoded.length);
        System.arraycopy(encoded, 0, bytes, size, encoded.length);
        size += encoded.length;
    }

    /** Repeats the bytes that were put at {@code [from, to)}. */
    void repeat(int from, int to) {
        reserve(to - from);
        System.arraycopy(bytes, from, bytes, size, to - from);
        size += to - from;
    }

    @Override
    public void write(char[] chars, int from, int count) {
        String text = (pending == 0 ? "" : String.valueOf(pending)) + new String(chars, from, count);
        pending = count > 0 && Character.isHighSurrogate(chars[from + count - 1]) ? chars[from + count - 1] : 0;
        put((pending == 0 ? text : text.substring(0, text.length() - 1)).getBytes(UTF_8));
    }

    void copyTo(Writer out) throws IOException {
        if (out instanceof Utf8Output direct) {
            direct.writeBytes(bytes, size);
        } else {
            out.write(new String(bytes, 0, size, UTF_8));
        }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}

    private void reserve(int count) {
        if (bytes.length - size < count) {
            bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(size, count), size + size / 2));
        }
    }
}
