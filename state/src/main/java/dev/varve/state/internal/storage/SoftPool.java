package dev.varve.state.internal.storage;

import java.lang.ref.SoftReference;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;

/** Objects that are costly to make, kept for reuse while memory allows. Thread-safe. */
public final class SoftPool<T> {
    private final Queue<SoftReference<T>> spares = new ConcurrentLinkedQueue<>();
    private final Supplier<T> maker;

    public SoftPool(Supplier<T> maker) {
        this.maker = maker;
    }

    public T take() {
        for (SoftReference<T> kept = spares.poll(); kept != null; kept = spares.poll()) {
            T spare = kept.get();
            if (spare != null) {
                return spare;
            }
        }
        return maker.get();
    }

    public void giveBack(T spare) {
        spares.add(new SoftReference<>(spare));
    }
}
