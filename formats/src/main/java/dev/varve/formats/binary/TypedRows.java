package dev.varve.formats.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.input.TextFile;
import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.RawRow;
import dev.varve.formats.mapping.RecordFields;
import dev.varve.formats.mapping.RowSource;
import dev.varve.schemas.BadInputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/** The records of an Avro or Parquet file. Converts their values, and translates the failures of both libraries. */
public abstract class TypedRows implements RowSource {
    static final String DAMAGED = "it is damaged, or holds no records";

    final RecordFields fields;
    private long count;

    /** A call into the Avro or Parquet library. */
    interface Decoding<T> {
        T run() throws IOException;
    }

    TypedRows(ColumnNaming columnNaming) {
        fields = new RecordFields(columnNaming);
    }

    public static RowSource open(Path file, boolean avro, ColumnNaming columnNaming) throws IOException {
        return decoding(() -> avro ? new AvroRows(file, columnNaming) : new ParquetRows(file, columnNaming));
    }

    @Override
    public String unit() {
        return "record";
    }

    void startRow(Object origin) {
        fields.start(new RawRow(++count, origin));
    }

    /** The libraries trust the sizes in a file, so a damaged file can make them throw almost anything. */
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
            String advice =
                    "if the file is intact, save it in smaller blocks, or allow a larger heap, as in {xmx=16g}.";
            throw BadInputException.of(e, "a block of the file is larger than the heap; " + advice);
        }
    }

    /** Invalid UTF-8 becomes {@link TextFile#UNDECODABLE}, which makes the row a bad row. */
    static String text(byte[] bytes) throws CharacterCodingException {
        return TextFile.decoder(UTF_8).decode(ByteBuffer.wrap(bytes)).toString();
    }

    /** A float becomes the double that prints the same. A decimal that fits neither a long nor a double stays text. */
    static Object fraction(Number number) {
        if (!(number instanceof BigDecimal exact)) {
            return Double.parseDouble(number.toString());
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
}
