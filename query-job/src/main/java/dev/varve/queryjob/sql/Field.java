package dev.varve.queryjob.sql;

import dev.varve.algorithms.library.Column;
import dev.varve.schemas.TimeScale;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.DataType;
import org.jspecify.annotations.Nullable;

/** A column of a table. */
record Field(String name, Type type) {
    static final Field AS_OF = new Field("as_of", Type.TIME);
    static final Field VERTEX = new Field("vertex", Type.TEXT);

    /** Cells are strings, doubles, and longs for the other two. */
    enum Type {
        TEXT,
        NUMBER,
        WHOLE,
        TIME
    }

    static Field of(Column column) {
        return new Field(
                column.name(),
                switch (column.type()) {
                    case SCORE, DISTANCE -> Type.NUMBER;
                    case COUNT -> Type.WHOLE;
                    case VERTEX, PARTNER -> Type.TEXT;
                    case TIME -> Type.TIME;
                });
    }

    /** A time is in UTC. */
    DataType sqlType(TimeScale scale) {
        return switch (type) {
            case TEXT -> DataTypes.STRING();
            case NUMBER -> DataTypes.DOUBLE();
            case WHOLE -> DataTypes.BIGINT();
            case TIME -> scale.isCalendar() ? DataTypes.TIMESTAMP(3) : DataTypes.BIGINT();
        };
    }

    /** A cell as Flink holds it. */
    @Nullable
    Object internal(@Nullable Object cell, TimeScale scale) {
        if (cell instanceof String text) {
            return StringData.fromString(text);
        }
        return cell instanceof Long time && type == Type.TIME && scale.isCalendar()
                ? TimestampData.fromEpochMillis(time)
                : cell;
    }
}
