package dev.varve.testkit;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Mutates bytes at random, in ways that tend to break parsers. */
public final class Mutations {
    private static final List<String> TOKENS = List.of(
            "\"",
            "'",
            "`",
            ",",
            ";",
            "\t",
            " ",
            "\n",
            "\r",
            "#",
            "%",
            "-",
            "+",
            ".",
            "e",
            "/",
            ":",
            "{",
            "}",
            "[",
            "]",
            "\\",
            "\\ud800",
            "0",
            "13",
            "99999999999999999999",
            "e999",
            "null",
            "\0",
            "é",
            "/*",
            "*/",
            "--");

    private Mutations() {}

    public static byte[] of(byte[] original, Random random) {
        byte[] bytes = original;
        for (int changes = 1 + random.nextInt(3); changes > 0 && bytes.length > 0; changes--) {
            int at = random.nextInt(bytes.length);
            int end = Math.min(bytes.length, at + 1 + random.nextInt(6));
            bytes = switch (random.nextInt(5)) {
                case 0 -> replaced(bytes, at, at + 1, new byte[] {(byte) random.nextInt()});
                case 1 -> replaced(bytes, at, end, new byte[0]);
                case 2 -> replaced(bytes, at, at, Arrays.copyOfRange(bytes, at, end));
                default ->
                    replaced(
                            bytes,
                            at,
                            at + random.nextInt(2),
                            TOKENS.get(random.nextInt(TOKENS.size())).getBytes(StandardCharsets.UTF_8));
            };
        }
        return bytes;
    }

    private static byte[] replaced(byte[] bytes, int from, int to, byte[] by) {
        return ByteBuffer.allocate(bytes.length - (to - from) + by.length)
                .put(bytes, 0, from)
                .put(by)
                .put(bytes, to, bytes.length - to)
                .array();
    }
}
