package dev.varve.ingestjob;

import dev.varve.formats.check.RangeCheck;
import dev.varve.schemas.Message;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.util.Optional;
import java.util.OptionalLong;

/** Notices when ingestion stretches a graph's range of times a hundredfold. Not thread-safe. */
public final class RangeWatch {
    private static final Message ADVICE =
            Message.of("take them out with varve erase, and refuse such records with {earliest} or {max-future}.");

    private static final int FIRST_STEPS = 10;

    private final Store store;
    /** For how many more steps the graph counts as new. A topic's backlog rightly makes a new graph grow that fast. */
    private int youth;

    private OptionalLong first = OptionalLong.empty();
    private long last;

    public RangeWatch(Store store) {
        this.store = store;
        poll();
        youth = first.isEmpty() ? FIRST_STEPS : 0;
    }

    /** Returns a warning if the range has been stretched since the last call. */
    public Optional<Message> poll() {
        StoreView graph = store.exists() ? store.latest() : null;
        OptionalLong firstBefore = first;
        long lastBefore = last;
        first = graph == null ? OptionalLong.empty() : graph.firstTime();
        last = graph == null ? 0 : graph.lastTime().orElse(0);
        if (graph == null || firstBefore.isEmpty() || first.isEmpty()) {
            return Optional.empty();
        }
        youth -= youth > 0 && last != lastBefore ? 1 : 0;
        boolean catchingUp = youth > 0 && (!graph.timeScale().isCalendar() || last <= System.currentTimeMillis());
        return RangeCheck.stretch(
                firstBefore.getAsLong(),
                catchingUp ? last : lastBefore,
                first.getAsLong(),
                last,
                graph.timeScale(),
                ADVICE);
    }
}
