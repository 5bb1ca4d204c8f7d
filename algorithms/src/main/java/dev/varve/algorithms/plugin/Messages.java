package dev.varve.algorithms.plugin;

import dev.varve.state.internal.replay.Lanes;
import org.jspecify.annotations.Nullable;

/**
 * Builds the array of what a vertex sends in one round: the mask of all sending lanes, then pairs of a lane mask and a
 * message's bits. Adjacent lanes with the same message share a pair, which is the usual case.
 */
final class Messages {
    private final long[] draft = new long[1 + 2 * Lanes.MAX_LANES];
    private int length = 1;

    /** Lanes must come in rising order. */
    void add(int lane, double message) {
        long bits = Double.doubleToRawLongBits(message);
        if (length == 1 || draft[length - 1] != bits) {
            draft[length++] = 0;
            draft[length++] = bits;
        }
        draft[length - 2] |= 1L << lane;
        draft[0] |= 1L << lane;
    }

    /**
     * Returns the added messages, or null if there are none, and resets this builder.
     *
     * @param spare an array to reuse if it has the right length
     */
    long @Nullable [] take(long @Nullable [] spare) {
        if (length == 1) {
            return null;
        }
        long[] taken = spare != null && spare.length == length ? spare : new long[length];
        System.arraycopy(draft, 0, taken, 0, length);
        draft[0] = 0;
        length = 1;
        return taken;
    }
}
