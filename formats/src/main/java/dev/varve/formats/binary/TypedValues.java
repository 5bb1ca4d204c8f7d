package dev.varve.formats.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.input.TextFile;
import dev.varve.schemas.BadInputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/** What Avro's and Parquet's values become, and their failures. */
final class TypedValues {
    static final String DAMAGED = "it is damaged, or holds no records";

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
            throw new IOException(DAMAGED, e);
        } catch (OutOfMemoryError e) {
            throw BadInputException.of(
                    e,
                    "a block of the file is larger than the heap; if the file is intact, save it in smaller blocks, or allow a larger heap, as in {xmx=16g}.");
        }
    }

    /** Bytes that are not UTF-8 make their row a bad one. */
    static String text(byte[] bytes) throws CharacterCodingException {
        return TextFile.decoder(UTF_8).decode(ByteBuffer.wrap(bytes)).toString();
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
        Instant time = Instant.EPOCH.plus(count, ChronoUnit.valueOf(unit.toUpperCase(Locale.ROOT)));
        return utc ? time.toString() : time.toString().replace("Z", "");
    }
}
