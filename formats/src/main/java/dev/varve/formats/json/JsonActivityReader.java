package dev.varve.formats.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.mapping.ActivityMapper;
import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.RawRow;
import dev.varve.formats.mapping.Role;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.function.LongSupplier;

/** Reads single JSON objects as activities, by the rules for files. For one thread. */
public final class JsonActivityReader {
    private final JsonObjects objects = new JsonObjects(ColumnNaming.USUAL);
    private final TimeScale scale;
    private final boolean unitIsFixed;

    /**
     * @param scale the graph's
     * @param unitIsFixed whether every number is in its unit, or only one whose size tells none
     */
    public JsonActivityReader(TimeScale scale, boolean unitIsFixed) {
        this.unitIsFixed = unitIsFixed;
        this.scale = scale;
    }

    /**
     * @param sentAt stands in for a missing time
     * @throws BadInputException if the bytes are not one activity in UTF-8
     */
    public Activity read(byte[] json, LongSupplier sentAt) {
        return activity(row(json), sentAt);
    }

    /** As {@link #read}, for a sender who can be told that its time seems to be under another key. */
    public Activity readStrictly(byte[] json, LongSupplier sentAt) {
        RawRow row = row(json);
        if (row.problem == null && row.timeLikeKey != null) {
            throw new BadInputException(BadInputException.quote(row.timeLikeKey)
                    + " looks like its time; name it \"time\", or put it under \"properties\".");
        }
        return activity(row, sentAt);
    }

    private RawRow row(byte[] json) {
        try {
            String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(json)).toString();
            return objects.read(text.startsWith("\ufeff") ? text.substring(1) : text, 1);
        } catch (IOException e) {
            throw new BadInputException("it is neither Avro nor JSON in UTF-8.", e);
        }
    }

    private Activity activity(RawRow row, LongSupplier sentAt) {
        if (!row.get(Role.UNTIL).isEmpty()) {
            throw new BadInputException("a record is one activity; send the removal in place of until.");
        }
        return ActivityMapper.of(row, Op.ADD_EDGE, time -> time.isEmpty() ? sentAt.getAsLong() : time(time))
                .get(0);
    }

    private long time(String text) {
        BigDecimal number = Decimals.parse(text);
        if (number == null || unitIsFixed || !scale.isCalendar()) {
            return scale.parse(text);
        }
        TimeScale unit = TimeScale.unitOf(number, scale);
        if (unit == TimeScale.DATES) {
            throw BadInputException.of(
                    "the time %s is too small to tell its unit; send ISO 8601, or give ingest a {time-unit}.", text);
        }
        return unit.fromNumber(number);
    }
}
