package dev.varve.queries.catalog;

import dev.varve.formats.write.JsonCell;
import dev.varve.formats.write.RowWriter;
import dev.varve.formats.write.TimeCell;
import dev.varve.schemas.TimeScale;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Passes rows on to a writer, with times formatted, and properties and lists as JSON. */
public final class RowFormatter implements RowConsumer {
    private final Column.Type[] types;
    private final TimeScale scale;
    private final RowWriter writer;

    /** Caches the last formatted time, since consecutive rows usually share it. */
    private long lastTime;

    private @Nullable Object lastTimeCell;

    public RowFormatter(List<Column> columns, TimeScale scale, RowWriter writer) {
        types = columns.stream().map(Column::type).toArray(Column.Type[]::new);
        this.scale = scale;
        this.writer = writer;
    }

    @Override
    @SuppressWarnings("unchecked") // The column's type says what the collection holds.
    public void accept(@Nullable Object... cells) {
        for (int i = 0; i < cells.length; i++) {
            Object cell = cells[i];
            if (cell != null) {
                cells[i] = switch (types[i]) {
                    case TIME -> time((Long) cell);
                    case PROPERTIES -> JsonCell.of((Map<String, Object>) cell);
                    case IDS, LABELS -> JsonCell.of((List<String>) cell);
                    case TEXT, INTEGER, NUMBER, BOOLEAN -> cell;
                };
            }
        }
        writer.write(cells);
    }

    private Object time(long time) {
        if (lastTimeCell == null || time != lastTime) {
            lastTime = time;
            lastTimeCell = TimeCell.of(scale, time);
        }
        return lastTimeCell;
    }
}
