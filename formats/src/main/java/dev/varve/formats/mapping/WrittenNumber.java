package dev.varve.formats.mapping;

import dev.varve.formats.write.CellText;
import org.jspecify.annotations.Nullable;

/**
 * A value together with its text, which is what an id or a time needs: {@code 1.50} is not the id {@code 1.5}.
 *
 * @param value what it is as a property
 */
public record WrittenNumber(String text, Object value) {
    /** The text of any plain value. NaN counts as missing, as it does in data frames. */
    public static String textOf(@Nullable Object leaf) {
        return leaf instanceof WrittenNumber written ? written.text : CellText.of(valueOf(leaf));
    }

    /** Any plain value as a property. An infinite number becomes text. */
    public static @Nullable Object valueOf(@Nullable Object leaf) {
        Object value = leaf instanceof WrittenNumber written ? written.value : leaf;
        if (value instanceof Double number && !Double.isFinite(number)) {
            return number.isNaN() ? null : number.toString();
        }
        return value;
    }

    @Override
    public String toString() {
        return text;
    }
}
