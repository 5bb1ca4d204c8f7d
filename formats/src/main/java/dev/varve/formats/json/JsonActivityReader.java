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

/** Reads single JSON objects as activities, by the same rules as files. Not thread-safe. */
public final class JsonActivityReader {
    private final JsonObjects objects = new JsonObjects(ColumnNaming.USUAL);
    private final TimeScale scale;
    private final boolean unitIsFixed;

    /**
     * @param scale the graph's time scale
     * @param unitIsFixed whether the scale's unit applies to every number, or only to those too small to show a unit
     */
    public JsonActivityReader(TimeScale scale, boolean unitIsFixed) {
        this.unitIsFixed = unitIsFixed;
        this.scale = scale;
    }

    /**
     * @param sentAt supplies the time if the object has none
     * @throws BadInputException if the bytes are not one activity in UTF-8
     */
    public Activity read(byte[] json, LongSupplier sentAt) {
        return activity(row(json), sentAt);
    }

    /** Like {@link #read}, but refuses an object whose time seems to be under another key, so the sender can fix it. */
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
            throw new BadInputException(
                    "a record is one activity; send the removal as its own record in place of until.");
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
                    "the time %s is too small to infer its unit; send ISO 8601, or give ingest a {time-unit}.", text);
        }
        return unit.fromNumber(number);
    }
}
