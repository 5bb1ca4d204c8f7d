package dev.varve.state.internal.names;

import java.nio.IntBuffer;
import org.jspecify.annotations.Nullable;

/** Maps a dictionary's numbers to a union's, preserving order. {@code numbers} is null if they are the same. */
public record Renumbering(@Nullable IntBuffer numbers, int size) {

    public int apply(int own) {
        return numbers == null ? own : numbers.get(own);
    }

    /** The dictionary's number for one of the union's numbers, or -1. */
    public int find(int united) {
        int own = ceiling(united);
        return own < size && apply(own) == united ? own : -1;
    }

    /** The dictionary's first number that maps to {@code united} or more. */
    public int ceiling(int united) {
        if (numbers == null) {
            return Math.min(united, size);
        }
        // The union only adds names, so the count of added names bounds the search.
        int high = Math.min(size, Math.max(0, united));
        int low = size == 0 ? 0 : Math.max(0, high - (numbers.get(size - 1) - (size - 1)));
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (numbers.get(middle) < united) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
