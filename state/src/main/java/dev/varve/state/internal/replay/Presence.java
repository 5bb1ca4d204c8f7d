package dev.varve.state.internal.replay;

import org.jspecify.annotations.Nullable;

/** The snapshots in which each vertex exists, among those of one {@link SpanScan}. */
public final class Presence {
    private final int vertices;
    private final int snapshots;

    /** For each vertex, in how many of the last snapshots it exists without a break. Null while that is 0 for all. */
    private char @Nullable [] lasting;

    /** For each 64 snapshots, further lanes of each vertex. Null where there are none. */
    private final long[] @Nullable [] words;

    /** The snapshots in which a view lets a vertex exist. */
    private @Nullable Filter filter;

    interface Filter {
        /** The lanes, in the batch that starts at a snapshot. */
        long passing(int vertex, int base, int count);
    }

    Presence(int vertices, int snapshots) {
        this.vertices = vertices;
        this.snapshots = snapshots;
        words = new long[(snapshots + Long.SIZE - 1) / Long.SIZE][];
    }

    /** How many snapshots a scan can take, if its threads' marks are sure to stay within some bytes. At least 64. */
    public static int maxSnapshots(int vertices, int threads, long bytes) {
        return (int) Math.min(
                Spans.MAX_SNAPSHOTS, Long.SIZE * Math.max(1, bytes / ((vertices + 1L) * Long.BYTES * threads)));
    }

    /** For each vertex, its lanes in the batch of {@code count} snapshots that starts at {@code base}. */
    public long[] lanes(int base, int count) {
        long[] lanes = new long[vertices];
        if (lasting != null) {
            addLasting(lasting, base, count, lanes);
        }
        for (int word = base / Long.SIZE; word <= (base + count - 1) / Long.SIZE; word++) {
            addWord(words[word], word * Long.SIZE - base, Lanes.all(count), lanes);
        }
        for (int vertex = 0; filter != null && vertex < vertices; vertex++) {
            lanes[vertex] &= lanes[vertex] == 0 ? 0 : filter.passing(vertex, base, count);
        }
        return lanes;
    }

    /** Sets the bit of each vertex of one snapshot. */
    public void addTo(long[] bits, int snapshot) {
        long[] word = words[snapshot / Long.SIZE];
        if (word != null || filter != null) {
            long[] lanes = lanes(snapshot, 1);
            for (int vertex = 0; vertex < vertices; vertex++) {
                bits[vertex >>> 6] |= lanes[vertex] << vertex;
            }
            return;
        }
        for (int from = 0; lasting != null && from < vertices; from += Long.SIZE) {
            bits[from >>> 6] |= atLeast(lasting, from, Math.min(vertices, from + Long.SIZE), snapshots - snapshot);
        }
    }

    void mark(int vertex, int first, int stop) {
        if (stop == snapshots && first < stop) {
            char[] own = lasting();
            own[vertex] = (char) Math.max(own[vertex], snapshots - first);
            return;
        }
        for (int word = first / Long.SIZE; first < stop && word * Long.SIZE < stop; word++) {
            word(word)[vertex] |= Spans.lanes(Spans.of(first, stop), word * Long.SIZE, Long.SIZE);
        }
    }

    /** Marks each of some vertices from a snapshot to the last. */
    void markLasting(int[] marked, int[] firsts, int count) {
        char[] own = lasting();
        for (int i = 0; i < count; i++) {
            if (snapshots - firsts[i] > own[marked[i]]) {
                own[marked[i]] = (char) (snapshots - firsts[i]);
            }
        }
    }

    /** Takes over another's marks, which cannot be used afterwards. */
    void absorb(Presence other) {
        char[] theirs = other.lasting;
        if (theirs != null) {
            char[] own = lasting();
            for (int vertex = 0; vertex < vertices; vertex++) {
                own[vertex] = (char) Math.max(own[vertex], theirs[vertex]);
            }
        }
        for (int word = 0; word < words.length; word++) {
            if (other.words[word] != null) {
                addWord(other.words[word], 0, -1, word(word));
            }
        }
    }

    void narrow(@Nullable Filter passing) {
        filter = passing;
    }

    private void addLasting(char[] own, int base, int count, long[] lanes) {
        for (int vertex = 0; vertex < vertices; vertex++) {
            lanes[vertex] = Spans.lanes(Spans.of(snapshots - own[vertex], snapshots), base, count);
        }
    }

    private static void addWord(long @Nullable [] word, int offset, long all, long[] lanes) {
        for (int vertex = 0; word != null && vertex < word.length; vertex++) {
            lanes[vertex] |= (offset >= 0 ? word[vertex] << offset : word[vertex] >>> -offset) & all;
        }
    }

    private static long atLeast(char[] own, int from, int to, int min) {
        long bits = 0;
        for (int vertex = from; vertex < to; vertex++) {
            bits |= (long) ((min - 1 - own[vertex]) >>> 31) << vertex;
        }
        return bits;
    }

    private char[] lasting() {
        if (lasting == null) {
            lasting = new char[vertices];
        }
        return lasting;
    }

    private long[] word(int index) {
        long[] word = words[index];
        if (word == null) {
            word = new long[vertices];
            words[index] = word;
        }
        return word;
    }
}
