package dev.varve.formats.write;

import com.fasterxml.jackson.core.io.NumberOutput;
import org.jspecify.annotations.Nullable;

/** Formats a cell. A double gets the fewest digits that parse back to it, and no decimal point if it is whole. */
public final class CellText {
    private CellText() {}

    public static String of(@Nullable Object cell) {
        if (cell instanceof Double number) {
            double value = number;
            return value == Math.rint(value) && Math.abs(value) < 1e15
                    ? Long.toString((long) value)
                    : NumberOutput.toString(value, true);
        }
        return cell == null ? "" : cell.toString();
    }
}
