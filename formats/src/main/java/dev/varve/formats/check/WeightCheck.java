package dev.varve.formats.check;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Message;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds an edge that is added again with another weight. Of over a million edges, it follows a sample. */
final class WeightCheck {
    private static final int MAX_SLOTS = 1 << 21;
    private static final long WEIGHT_BITS = (1 << 12) - 1;

    /** Open addressing. An entry is the high bits of an edge's hash, and a few bits of its weight's. */
    private long[] slots = new long[1 << 10];

    private int size;
    /** Only edges whose hash starts with this many zeros are followed. */
    private int level;

    private boolean off;
    private @Nullable Activity repeated;

    void turnOff() {
        off = true;
    }

    void see(Activity edge, boolean directed) {
        Double weight = edge.weight();
        if (off || repeated != null || weight == null) {
            return;
        }
        long src = Hashes.of(edge.src());
        long key = Hashes.mix((directed ? Hashes.mix(src) : src) + Hashes.of(edge.dst()) + 31 * Hashes.of(edge.label()))
                & ~WEIGHT_BITS;
        if (key == 0 || Long.numberOfLeadingZeros(key) < level) {
            return;
        }
        long entry = key | (Hashes.mix(Double.doubleToLongBits(weight)) & WEIGHT_BITS);
        int slot = slotOf(key);
        if (slots[slot] == 0) {
            slots[slot] = entry;
            makeRoom(++size);
        } else if (slots[slot] != entry) {
            repeated = edge;
        }
    }

    boolean hasRepeat() {
        return repeated != null;
    }

    void report(Consumer<Message> warnings) {
        if (repeated != null) {
            warnings.accept(Message.of(
                    "edges repeat with different weights, as from %s to %s, and each replaces the one before; to add them up, query with {weight-by=sum}.",
                    quote(repeated.src()), quote(repeated.dst())));
        }
    }

    private int slotOf(long key) {
        int slot = (int) (key >>> 12) & (slots.length - 1);
        while (slots[slot] != 0 && (slots[slot] & ~WEIGHT_BITS) != key) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    private void makeRoom(int entries) {
        if (entries <= slots.length / 4 * 3) {
            return;
        }
        long[] old = slots;
        level += old.length == MAX_SLOTS ? 1 : 0;
        slots = new long[Math.min(MAX_SLOTS, 2 * old.length)];
        size = 0;
        for (long entry : old) {
            if (entry != 0 && Long.numberOfLeadingZeros(entry) >= level) {
                slots[slotOf(entry & ~WEIGHT_BITS)] = entry;
                size++;
            }
        }
    }
}
