package dev.varve.state.names;

import java.nio.IntBuffer;
import org.jspecify.annotations.Nullable;

/** Takes one dictionary's numbers to those of a union of dictionaries. It keeps their order. */
public final class Renumbering {
    private final @Nullable IntBuffer numbers;
    private final int size;

    /** @param numbers null if the dictionary is the whole union */
    Renumbering(@Nullable IntBuffer numbers, int size) {
        this.numbers = numbers;
        this.size = size;
    }

    public int apply(int own) {
        return numbers == null ? own : numbers.get(own);
    }

    /** The first own number that becomes {@code united} or more. */
    public int ceiling(int united) {
        if (numbers == null) {
            return Math.min(united, size);
        }
        int low = 0;
        int high = size;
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
