package dev.varve.formats.graph;

import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.RowSource;
import dev.varve.schemas.TimeScale;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The records of a format in which one piece of text may give none, or many. */
final class QueuedRows implements RowSource {
    private final Deque<Iterator<InputRecord>> ready = new ArrayDeque<>();
    private final Reading reading;
    private final @Nullable TimeScale unit;

    /** Reads the next piece, and returns false at the end. */
    interface Reading {
        boolean advance(Consumer<Stream<InputRecord>> records) throws IOException;
    }

    QueuedRows(@Nullable TimeScale unit, Reading reading) {
        this.unit = unit;
        this.reading = reading;
    }

    @Override
    public @Nullable InputRecord next() throws IOException {
        while (ready.isEmpty() || !ready.element().hasNext()) {
            if (ready.poll() == null && !reading.advance(records -> ready.add(records.iterator()))) {
                return null;
            }
        }
        return ready.element().next();
    }

    @Override
    public Optional<TimeScale> timeUnit() {
        return Optional.ofNullable(unit);
    }
}
