package dev.varve.server;

import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the last few requested commits open, so that requests share what has been decoded. */
final class ViewCache {
    private static final int KEPT = 3;

    private final Store store;
    private final Deque<StoreView> named = new ArrayDeque<>();
    private @Nullable StoreView newest;

    ViewCache(Store store) {
        this.store = store;
    }

    StoreView newest() {
        StoreView found = store.latest();
        synchronized (this) {
            if (newest == null || !isSame(newest, found)) {
                newest = store.opened(
                        null, newest == null ? List.of() : newest.numbered().files());
            }
            return newest;
        }
    }

    StoreView at(long commit) {
        StoreView found = store.atCommit(commit);
        synchronized (this) {
            Optional<StoreView> kept = Stream.concat(Stream.ofNullable(newest), named.stream())
                    .filter(view -> isSame(view, found))
                    .findFirst();
            if (kept.isEmpty()) {
                named.add(found);
            }
            if (named.size() > KEPT) {
                named.remove();
            }
            return kept.orElse(found);
        }
    }

    /** Compares stamps, since a store that was replaced may reuse commit numbers. */
    private static boolean isSame(StoreView one, StoreView other) {
        return one.manifest().stamp().equals(other.manifest().stamp());
    }
}
