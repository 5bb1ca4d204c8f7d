package dev.varve.formats.read;

import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;

/** Hears what reading files brings. */
public interface ReadListener {
    void activity(Activity activity);

    /** Something was assumed that the user should be told of. */
    void assumed(Message note);

    /**
     * A row cannot be read. Throwing the problem stops the reading; returning skips the row.
     *
     * @param header that of its table, or empty
     * @param row about as it was written
     */
    void badRow(BadInputException problem, String header, String row);

    /**
     * A file's activities are about to come. Returns whether they go to an undirected graph; if they do not, an undirected
     * file's edges come both ways.
     */
    default boolean starts(String file, boolean declaredUndirected) {
        return declaredUndirected;
    }

    /** @param digest SHA-256 of its bytes, after any decompression */
    default void finished(String file, byte[] digest) {}
}
