package dev.varve.formats.read;

import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;

/** Receives the activities, notes and bad rows that reading files produces. */
public interface ReadListener {
    void activity(Activity activity);

    /** Reports an assumption that the user should know about. */
    void assumed(Message note);

    /** Reports that the activities may not be what was meant. */
    void warn(Message warning);

    /** Whether the graph already has an id. */
    default boolean hasVertex(String id) {
        return false;
    }

    /**
     * Reports a row that cannot be read. Throwing the problem stops the reading; returning skips the row.
     *
     * @param header the header of the row's table, or empty
     * @param row the row, approximately as it was written
     */
    void badRow(BadInputException problem, String header, String row);

    /**
     * Called before a file's first activity. Returns whether the target graph is undirected. If it is not, each edge of
     * an undirected file is emitted in both directions.
     */
    default boolean starts(String file, boolean declaredUndirected) {
        return declaredUndirected;
    }

    /** @param digest the SHA-256 of the file's bytes, after any decompression */
    default void finished(String file, byte[] digest) {}
}
