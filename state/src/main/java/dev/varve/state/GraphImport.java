package dev.varve.state;

import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Internal;
import dev.varve.schemas.TimeScale;

/**
 * Activities on their way into a graph, as one commit. Memory use does not grow with their number. Closing without
 * {@link #commit} leaves the graph as it was. For one thread.
 */
public abstract class GraphImport implements AutoCloseable {
    /** Only Varve extends this class. */
    @Internal
    protected GraphImport() {}

    /** Adds an activity. Among those of equal time and {@code seq}, it applies after all added or committed before. */
    public abstract void add(Activity activity);

    /**
     * Makes all the activities visible.
     *
     * @param scale what their times are
     * @return the graph at the new commit
     * @throws BadInputException if the times are counters and the graph's are not, or the reverse
     */
    public abstract GraphView commit(TimeScale scale);

    @Override
    public abstract void close();
}
