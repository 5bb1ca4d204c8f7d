package dev.varve.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** The order of vertex ids: shortest in UTF-8 first, then by bytes, which is numeric order for plain integers. */
@Internal
public final class IdOrder {
    private IdOrder() {}

    public static int compare(byte[] a, byte[] b) {
        return a.length != b.length ? a.length - b.length : Arrays.compareUnsigned(a, b);
    }

    public static int compare(String a, String b) {
        return compare(a.getBytes(UTF_8), b.getBytes(UTF_8));
    }
}
