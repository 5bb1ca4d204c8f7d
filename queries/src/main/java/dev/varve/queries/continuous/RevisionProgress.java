package dev.varve.queries.continuous;

import dev.varve.schemas.BadInputException;
import dev.varve.state.internal.store.Store;
import java.util.stream.LongStream;

/**
 * How far a continuous query's results can be trusted.
 *
 * @param commit the last commit whose changes have been taken into account
 * @param uncheckedFrom results from this time on have yet to be checked against those changes; {@link #ALL_CHECKED} if none
 */
record RevisionProgress(long commit, long uncheckedFrom) {
    static final long ALL_CHECKED = Long.MAX_VALUE;
    static final RevisionProgress START = new RevisionProgress(0, ALL_CHECKED);

    /** After more commits than this, checking all results is quicker than reading each commit. */
    private static final int MAX_COMMITS_READ = 20_000;

    /** The earliest time whose snapshot may differ between two commits. */
    static long earliestChange(Store store, long earlier, long later) {
        if (later < earlier || later - earlier > MAX_COMMITS_READ) {
            return Long.MIN_VALUE;
        }
        try {
            return LongStream.rangeClosed(earlier + 1, later)
                    .map(commit -> store.atCommit(commit).earliestChange().orElse(ALL_CHECKED))
                    .min()
                    .orElse(ALL_CHECKED);
        } catch (BadInputException expired) {
            return Long.MIN_VALUE;
        }
    }
}
