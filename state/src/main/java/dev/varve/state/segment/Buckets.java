package dev.varve.state.segment;

/** Row numbers grouped by a small integer key, each group in rising order: a stable counting sort. */
record Buckets(int[] rows, int[] starts) {
    /** Groups rows {@code [0, count)}, whose keys lie in {@code [least, least + range)}. */
    static Buckets of(int[] keys, int count, int least, int range) {
        int[] starts = new int[range + 2];
        for (int row = 0; row < count; row++) {
            starts[keys[row] - least + 2]++;
        }
        for (int i = 2; i < starts.length; i++) {
            starts[i] += starts[i - 1];
        }
        int[] rows = new int[count];
        for (int row = 0; row < count; row++) {
            rows[starts[keys[row] - least + 1]++] = row;
        }
        return new Buckets(rows, starts);
    }

    /** Where in {@link #rows} a group starts, counting groups from the least key. */
    int start(int group) {
        return starts[group];
    }
}
