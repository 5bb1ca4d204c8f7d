package dev.varve.state.segment;

/**
 * A part of the history to read: activities with a source in {@code [srcFrom, srcTo)} and a target in {@code [dstFrom,
 * dstTo)}, where a vertex operation has the target -1. Blocks that hold only times after {@code until} are skipped, so
 * later activities may or may not come.
 */
public record Region(int srcFrom, int srcTo, int dstFrom, int dstTo, long until, boolean withProperties) {
    /** Every activity, without its properties. */
    public static final Region ALL =
            new Region(0, Integer.MAX_VALUE, ActivityColumns.NO_TARGET, Integer.MAX_VALUE, Long.MAX_VALUE, false);

    public Region sources(int from, int to) {
        return new Region(from, to, dstFrom, dstTo, until, withProperties);
    }

    /** Only edges, and only to these targets. */
    public Region targets(int from, int to) {
        return new Region(srcFrom, srcTo, from, to, until, withProperties);
    }

    public Region vertexOperations() {
        return targets(ActivityColumns.NO_TARGET, 0);
    }

    public Region upTo(long time) {
        return new Region(srcFrom, srcTo, dstFrom, dstTo, time, withProperties);
    }

    public Region andProperties() {
        return new Region(srcFrom, srcTo, dstFrom, dstTo, until, true);
    }
}
