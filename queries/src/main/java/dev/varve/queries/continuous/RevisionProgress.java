package dev.varve.queries.continuous;

/**
 * How far a continuous query's results can be trusted.
 *
 * @param commit the last whose changes have been taken into account
 * @param doubtFrom results from this time on have yet to be checked against them; {@link #NO_DOUBT} if none
 */
record RevisionProgress(long commit, long doubtFrom) {
    static final long NO_DOUBT = Long.MAX_VALUE;
    static final RevisionProgress START = new RevisionProgress(0, NO_DOUBT);
}
