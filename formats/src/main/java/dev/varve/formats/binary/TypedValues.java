package dev.varve.formats.binary;

import dev.varve.formats.input.TextFile;
import dev.varve.schemas.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/** What Avro's and Parquet's values become, and their failures. */
final class TypedValues {
    /** A call into one of their libraries. */
    interface Decoding<T> {
        T run() throws IOException;
    }

    private TypedValues() {}

    /** The libraries trust the sizes in a file, and throw whatever a damaged one leads them to. */
    static <T> T decoding(Decoding<T> work) throws IOException {
        try {
            return work.run();
        } catch (RuntimeException | StackOverflowError e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof BadInputException known) {
                    throw known;
                }
            }
            throw new IOException("it is damaged, or holds no records", e);
        } catch (OutOfMemoryError e) {
            throw new BadInputException(
                    "a part of it is larger than the heap; if the file is sound, save it in smaller blocks, or allow more, as in VARVE_OPTS=-Xmx16g.",
                    e);
        }
    }

    /** Bytes that are not UTF-8 make their row a bad one. */
    static String text(byte[] bytes) {
        try {
            return TextFile.decoder(StandardCharsets.UTF_8)
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A float is the decimal that it prints as. A decimal that neither a long nor a double holds stays text. */
    static Object fraction(Number number) {
        if (number instanceof BigDecimal exact && exact.scale() == 0) {
            return exact.unscaledValue().bitLength() < Long.SIZE ? (Object) exact.longValue() : exact.toPlainString();
        }
        double value = Double.parseDouble(number.toString());
        return number instanceof BigDecimal exact
                        && (!Double.isFinite(value) || BigDecimal.valueOf(value).compareTo(exact) != 0)
                ? exact.toString()
                : (Object) value;
    }

    /**
     * ISO 8601, with no zone for a local time.
     *
     * @param unit millis, micros or nanos
     */
    static String moment(long count, String unit, boolean utc) {
        String text = Instant.EPOCH
                .plus(count, ChronoUnit.valueOf(unit.toUpperCase(Locale.ROOT)))
                .toString();
        return utc ? text : text.replace("Z", "");
    }
}
