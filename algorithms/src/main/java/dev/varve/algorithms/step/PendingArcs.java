package dev.varve.algorithms.step;

import dev.varve.state.internal.replay.Spans;
import java.util.Arrays;

/** The arcs that only some snapshots of an {@link IncrementalState}'s range hold, and that may change the result there. */
public final class PendingArcs {
    private static final int AT_ONCE = 256;

    /** For each arc its source, its index and its span. */
    private int[] entries = {};

    private int size;
    private final int[] sources = new int[AT_ONCE];
    private final int[] arcs = new int[AT_ONCE];

    /** What an algorithm does with pending arcs. */
    public interface Handler {
        /** Whether an arc could change the present result. */
        boolean matters(int source, int arc);

        /** Applies the first {@code count} of some arcs. It must not add pending ones. */
        void apply(int[] sources, int[] arcs, int count);
    }

    public void add(int source, int arc, int span) {
        if (size == entries.length) {
            entries = Arrays.copyOf(entries, 3 * Math.max(AT_ONCE, size / 2));
        }
        entries[size++] = source;
        entries[size++] = arc;
        entries[size++] = span;
    }

    public void copyFrom(PendingArcs other) {
        entries = entries.length < other.size ? new int[other.size] : entries;
        size = other.size;
        System.arraycopy(other.entries, 0, entries, 0, size);
    }

    /** Applies the arcs that all of {@code [from, to)} holds. Then keeps those that some of it holds, and that still matter. */
    public void narrow(int from, int to, Handler handler) {
        int all = size;
        size = 0;
        for (int at = 0; at < all; at += 3 * AT_ONCE) {
            handler.apply(sources, arcs, split(at, Math.min(all, at + 3 * AT_ONCE), from, to));
        }
        int kept = size;
        size = 0;
        for (int at = 0; at < kept; at += 3 * AT_ONCE) {
            retain(at, Math.min(kept, at + 3 * AT_ONCE), handler);
        }
    }

    /** Keeps the entries that only part of the range holds. Lists those that all of it holds, and returns their number. */
    private int split(int first, int stop, int from, int to) {
        int[] all = entries;
        int kept = size;
        int count = 0;
        for (int at = first; at < stop; at += 3) {
            int span = all[at + 2];
            int covers = ~((from - Spans.first(span)) | (Spans.stop(span) - to)) >>> 31;
            int overlaps = ((Spans.first(span) - to) & (from - Spans.stop(span))) >>> 31;
            sources[count] = all[at];
            arcs[count] = all[at + 1];
            all[kept] = all[at];
            all[kept + 1] = all[at + 1];
            all[kept + 2] = span;
            count += covers;
            kept += 3 * (overlaps - covers);
        }
        size = kept;
        return count;
    }

    private void retain(int first, int stop, Handler handler) {
        int[] all = entries;
        int kept = size;
        for (int at = first; at < stop; at += 3) {
            if (handler.matters(all[at], all[at + 1])) {
                all[kept++] = all[at];
                all[kept++] = all[at + 1];
                all[kept++] = all[at + 2];
            }
        }
        size = kept;
    }
}
