package dev.varve.algorithms.library.components;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/** Disjoint sets of numbers, each with its smallest member as its root. Threads may join sets concurrently. */
final class UnionFind {
    private static final VarHandle INTS = MethodHandles.arrayElementVarHandle(int[].class);

    /** A parent is never greater than its child. */
    private final int[] parents;

    UnionFind(int size) {
        parents = new int[size];
        Arrays.setAll(parents, i -> i);
    }

    UnionFind(UnionFind other) {
        parents = other.parents.clone();
    }

    void join(int a, int b) {
        int one = root(a);
        int other = root(b);
        while (one != other
                && !INTS.compareAndSet(parents, Math.max(one, other), Math.max(one, other), Math.min(one, other))) {
            one = root(one);
            other = root(other);
        }
    }

    /** Each number's root, in an array that later joins modify. Must not run concurrently with a join. */
    int[] roots() {
        for (int i = 0; i < parents.length; i++) {
            parents[i] = parents[parents[i]];
        }
        return parents;
    }

    /** Uses path halving. A race can only write one ancestor over another. */
    private int root(int member) {
        int at = member;
        for (int parent = parents[at]; parent != at; parent = parents[at]) {
            int grandparent = parents[parent];
            if (grandparent == parent) {
                return parent;
            }
            parents[at] = grandparent;
            at = grandparent;
        }
        return at;
    }
}
