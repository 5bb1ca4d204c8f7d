package dev.varve.state.internal.segment;

/**
 * What a reader needs besides each activity's edge, operation and time. Whatever it can do without is not decoded.
 *
 * @param orderKeys the seq, the source and the position
 * @param sortedTargets whether a source's targets must come in order of id; a pair's activities stay together anyway
 */
public record ReadNeeds(boolean weights, boolean orderKeys, boolean sortedTargets) {
    static final ReadNeeds ALL = new ReadNeeds(true, true, true);

    /** What it takes to merge several segments. */
    ReadNeeds forMerging() {
        return new ReadNeeds(weights, true, true);
    }
}
