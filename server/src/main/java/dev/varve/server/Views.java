package dev.varve.server;

import dev.varve.state.GraphStore;
import dev.varve.state.GraphView;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The last few commits that were asked for, kept open so that what one request decodes serves the next. */
final class Views {
    private static final int KEPT = 3;

    private final GraphStore store;
    private final Deque<GraphView> named = new ArrayDeque<>();
    private @Nullable GraphView newest;

    Views(GraphStore store) {
        this.store = store;
    }

    GraphView newest() {
        GraphView found = store.latest();
        synchronized (this) {
            if (newest == null || !isSame(newest, found)) {
                newest = store.opened(
                        null, newest == null ? List.of() : newest.numbered().files());
            }
            return newest;
        }
    }

    GraphView at(long commit) {
        GraphView found = store.atCommit(commit);
        synchronized (this) {
            Optional<GraphView> kept = Stream.concat(Stream.ofNullable(newest), named.stream())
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

    /** The number alone would not tell a store that has been replaced. */
    private static boolean isSame(GraphView one, GraphView other) {
        return one.manifest().stamp().equals(other.manifest().stamp());
    }
}
