package dev.varve.formats.table;

import dev.varve.formats.mapping.CellValues;
import dev.varve.formats.mapping.ColumnRoles;
import dev.varve.formats.mapping.PlainRows;
import dev.varve.formats.mapping.Role;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects the rows of a table without properties into {@link PlainRows}. */
final class PlainRowReader {
    /** After a row that is not plain, this many are read as records, since a short run would cost more than it saves. */
    private static final int PAUSE = 1024;

    private final int[] columns;
    private final CellValues values;
    private final PlainRows.Decoder decoder;
    private int paused;

    /** The table's rows that need nothing but their roles. */
    interface Source {
        /** Returns null at the end, or at a row that needs more. */
        @Nullable
        TextRow nextUsual();

        /** Makes a row the next one again. */
        void unread(TextRow row);
    }

    PlainRowReader(ColumnRoles roles, CellValues values, PlainRows.Decoder decoder) {
        columns = PlainRows.ROLES.stream()
                .mapToInt(role -> roles.roles().getOrDefault(role, -1))
                .toArray();
        this.values = values;
        this.decoder = decoder;
    }

    /** Whether the table has both ends, and every column has a plain role. */
    static boolean fits(ColumnRoles roles) {
        return Set.copyOf(roles.roles().values()).size() == roles.names().size()
                && roles.has(Role.SRC)
                && roles.has(Role.DST)
                && PlainRows.ROLES.containsAll(roles.roles().keySet());
    }

    @Nullable
    PlainRows next(Source source) {
        if (paused > 0) {
            paused--;
            return null;
        }
        PlainRows rows = new PlainRows(values, decoder);
        while (!rows.isFull()) {
            TextRow row = source.nextUsual();
            if (row == null) {
                break;
            } else if (!rows.add(row.line(), row.values(), columns)) {
                source.unread(row);
                break;
            }
        }
        paused = rows.isFull() ? 0 : PAUSE;
        return rows.size() == 0 ? null : rows;
    }
}
