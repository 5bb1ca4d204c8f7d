package dev.varve.algorithms.library.components;

/** As {@link UnionFind}, for one thread, in an array that is reused. */
final class SequentialUnionFind {
    private static final int AT_ONCE = 1024;

    /** A parent is never greater than its child. */
    private int[] parents = {};

    private int size;

    /** Makes each of the numbers below {@code count} a set of its own. */
    void reset(int count) {
        parents = parents.length < count ? new int[count + count / 8] : parents;
        size = count;
        for (int i = 0; i < count; i++) {
            parents[i] = i;
        }
    }

    void copyFrom(SequentialUnionFind other) {
        parents = parents.length < other.size ? new int[other.size] : parents;
        size = other.size;
        System.arraycopy(other.parents, 0, parents, 0, size);
    }

    /** Rem's algorithm with splicing, the fastest in the study of Patwary, Blair and Manne (2010). */
    void join(int a, int b) {
        int high = a;
        int low = b;
        while (parents[high] != parents[low]) {
            if (parents[high] < parents[low]) {
                int other = high;
                high = low;
                low = other;
            }
            int above = parents[high];
            parents[high] = parents[low];
            if (above == high) {
                return;
            }
            high = above;
        }
    }

    /** Whether two numbers have the same parent, and so are surely in one set. */
    boolean areSiblings(int a, int b) {
        return parents[a] == parents[b];
    }

    /** Each number's root, in an array that later joins modify. */
    int[] roots() {
        for (int from = 0; from < size; from += AT_ONCE) {
            flatten(from, Math.min(size, from + AT_ONCE));
        }
        return parents;
    }

    private void flatten(int from, int to) {
        for (int i = from; i < to; i++) {
            parents[i] = parents[parents[i]];
        }
    }
}
