package dev.varve.queries.continuous;

/**
 * How far a continuous query's results can be trusted.
 *
 * @param commit the last commit whose changes have been taken into account
 * @param uncheckedFrom results from this time on have yet to be checked against those changes; {@link #ALL_CHECKED} if none
 */
record RevisionProgress(long commit, long uncheckedFrom) {
    static final long ALL_CHECKED = Long.MAX_VALUE;
    static final RevisionProgress START = new RevisionProgress(0, ALL_CHECKED);
}
