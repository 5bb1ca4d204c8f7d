package dev.varve.formats.read;

import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;

/** Hears what reading files brings. */
public interface ReadListener {
    void activity(Activity activity);

    /** Something was assumed that the user should be told of. */
    void assumed(String note);

    /** A row cannot be read. Throwing the problem stops the reading; returning skips the row. */
    void badRow(BadInputException problem);
}
