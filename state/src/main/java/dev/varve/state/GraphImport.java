package dev.varve.state;

import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Internal;
import dev.varve.schemas.TimeScale;

/**
 * Adds activities to a graph as one commit. Memory use does not grow with their number. Closing without {@link #commit}
 * leaves the graph unchanged. Not thread-safe.
 */
public abstract class GraphImport implements AutoCloseable {
    /** Only Varve extends this class. */
    @Internal
    protected GraphImport() {}

    /** Adds an activity. It applies after any of equal time and {@code seq} that were added or committed earlier. */
    public abstract void add(Activity activity);

    /**
     * Makes all the added activities visible.
     *
     * @param scale whether the activities' times are dates or counters
     * @return the graph at the new commit
     * @throws BadInputException if the times are counters and the graph's are not, or the reverse
     */
    public abstract GraphView commit(TimeScale scale);

    /** Ends the import, and discards its activities unless they were committed. */
    @Override
    public abstract void close();
}
