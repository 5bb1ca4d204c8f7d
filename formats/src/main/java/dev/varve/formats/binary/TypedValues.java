package dev.varve.formats.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.input.TextFile;
import dev.varve.schemas.BadInputException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;

/** Converts the values that Avro and Parquet have in common. */
final class TypedValues {
    private static final Pattern NOT_TEXT = Pattern.compile("[\\x00-\\x08\\x0e-\\x1f\\x{dc80}]");

    private TypedValues() {}

    /** Invalid UTF-8 becomes {@link TextFile#UNDECODABLE}, which makes the row a bad row. */
    static String text(byte[] bytes, int length) {
        String text = new String(bytes, 0, length, UTF_8);
        try {
            return text.indexOf('\ufffd') < 0
                    ? text
                    : TextFile.decoder(UTF_8)
                            .decode(ByteBuffer.wrap(bytes, 0, length))
                            .toString();
        } catch (CharacterCodingException e) {
            throw new IllegalStateException("the decoder replaces what it cannot read", e);
        }
    }

    /** Bytes of no declared type, which older writers use for text, and others for hashes. */
    static String textOrHex(byte[] bytes) {
        String text = text(bytes, bytes.length);
        return NOT_TEXT.matcher(text).find() ? HexFormat.of().formatHex(bytes) : text;
    }

    /** A float becomes the double that prints the same. A decimal that fits neither a long nor a double stays text. */
    static Object fraction(Number number) {
        if (!(number instanceof BigDecimal exact)) {
            return number instanceof Double ? number : (Object) Double.parseDouble(number.toString());
        } else if (exact.scale() == 0) {
            return exact.unscaledValue().bitLength() < Long.SIZE ? (Object) exact.longValue() : exact.toPlainString();
        }
        double value = Double.parseDouble(exact.toString());
        return Double.isFinite(value) && BigDecimal.valueOf(value).compareTo(exact) == 0 ? value : exact.toString();
    }

    /**
     * Formats a timestamp as ISO 8601, with no zone if it is a local time.
     *
     * @param unit millis, micros or nanos
     */
    static String moment(long amount, String unit, boolean utc) {
        Instant time = Instant.EPOCH.plus(amount, ChronoUnit.valueOf(unit.toUpperCase(Locale.ROOT)));
        return utc ? time.toString() : time.toString().replace("Z", "");
    }

    static void requireShallow(int depth) {
        if (depth > BoundedLineReader.MAX_DEPTH) {
            throw BadInputException.of(
                    "its values are nested over %d deep; flatten them.", BoundedLineReader.MAX_DEPTH);
        }
    }
}
