package dev.varve.schemas;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.util.Utf8;
import org.jspecify.annotations.Nullable;

/** Converts activities to and from Avro records of the schema {@code activity.avsc}. */
@Internal
public final class ActivityAvro {
    public static final Schema SCHEMA = load("activity.avsc");

    /** The first release's schema. It encodes activities without lists to the same bytes. */
    public static final Schema WITHOUT_LISTS = load("activity-1.avsc");

    private static final Schema OP = SCHEMA.getField("op").schema();

    private ActivityAvro() {}

    public static GenericRecord toRecord(Activity activity) {
        GenericRecord record = new GenericData.Record(SCHEMA);
        record.put("time", activity.time());
        record.put("op", new GenericData.EnumSymbol(OP, activity.op().toString()));
        record.put("src", activity.src());
        record.put("dst", activity.op().isEdge() ? activity.dst() : null);
        record.put("label", activity.label());
        record.put("weight", activity.weight());
        record.put("properties", activity.properties());
        record.put("seq", activity.seq());
        return record;
    }

    /** Reads a record that was resolved against {@link #SCHEMA}. A record without a time gets {@code sentAt}. */
    public static Activity fromRecord(GenericRecord record, LongSupplier sentAt) {
        Map<String, @Nullable Object> properties = new HashMap<>();
        Map<?, ?> stored = (Map<?, ?>) record.get("properties");
        stored.forEach((key, value) -> properties.put(text(key), value(value)));
        return new Activity(
                record.get("time") instanceof Long time ? time : sentAt.getAsLong(),
                Op.parse(record.get("op").toString()),
                text(record.get("src")),
                text(record.get("dst")),
                text(record.get("label")),
                (Double) record.get("weight"),
                properties,
                (Long) record.get("seq"));
    }

    private static @Nullable Object value(@Nullable Object stored) {
        if (stored instanceof Collection<?> elements) {
            return elements.stream().map(ActivityAvro::value).toList();
        }
        return stored instanceof CharSequence ? text(stored) : stored;
    }

    /** Refuses invalid UTF-8. Avro decodes it as a replacement character, which could merge two ids. */
    private static String text(@Nullable Object value) {
        String text = Objects.toString(value, "");
        if (text.indexOf('\ufffd') >= 0 && value instanceof Utf8 bytes && !new Utf8(text).equals(bytes)) {
            throw new BadInputException("the text " + BadInputException.quote(text) + " is not valid UTF-8; fix it.");
        }
        return text;
    }

    private static Schema load(String name) {
        try (InputStream in = ActivityAvro.class.getResourceAsStream(name)) {
            return new Schema.Parser().parse(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
