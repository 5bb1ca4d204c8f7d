package dev.varve.state.internal.storage;

import java.lang.ref.SoftReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;

/**
 * Values by index, loaded on demand and kept while memory allows. Racing threads may each load a value. This is not
 * Caffeine, which makes the look-ups of names and edges 1.6 to 2 times as slow and adds 50 ms to a command's start.
 */
public final class SoftCache<T> {
    private final AtomicReferenceArray<SoftReference<T>> values;
    private final IntFunction<T> loader;

    public SoftCache(int size, IntFunction<T> loader) {
        this.values = new AtomicReferenceArray<>(size);
        this.loader = loader;
    }

    public T get(int index) {
        SoftReference<T> cached = values.get(index);
        T value = cached == null ? null : cached.get();
        if (value == null) {
            value = loader.apply(index);
            values.set(index, new SoftReference<>(value));
        }
        return value;
    }

    public boolean wasLoaded(int index) {
        return values.get(index) != null;
    }
}
