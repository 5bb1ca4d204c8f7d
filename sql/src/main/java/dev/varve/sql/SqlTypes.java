package dev.varve.sql;

import dev.varve.queries.catalog.Column;
import dev.varve.schemas.TimeScale;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.DataType;
import org.jspecify.annotations.Nullable;

/** The catalogue's types as Flink's. Times are in UTC, and properties and labels are JSON text. */
final class SqlTypes {
    private SqlTypes() {}

    static DataType of(Column column, TimeScale scale) {
        return switch (column.type()) {
            case TEXT, PROPERTIES, IDS, LABELS, ANY -> DataTypes.STRING();
            case NUMBER -> DataTypes.DOUBLE();
            case INTEGER -> DataTypes.BIGINT();
            case BOOLEAN -> DataTypes.BOOLEAN();
            case TIME -> scale.isCalendar() ? DataTypes.TIMESTAMP(3) : DataTypes.BIGINT();
        };
    }

    /** A cell as Flink holds it. */
    static @Nullable Object internal(@Nullable Object cell, Column column, TimeScale scale) {
        if (cell instanceof String text) {
            return StringData.fromString(text);
        }
        return cell instanceof Long time && column.type() == Column.Type.TIME && scale.isCalendar()
                ? TimestampData.fromEpochMillis(time)
                : cell;
    }
}
