package dev.varve.ingestjob;

import dev.varve.state.internal.commit.StreamPosition;
import java.time.Duration;
import java.util.OptionalLong;

/** How far a source task has read one partition, and whether the partition is idle. */
final class PartitionProgress {
    private final int number;
    private long next;
    private boolean ended;
    private long latest = StreamPosition.NEVER;
    private boolean hasNewActivity;

    // As of the last report.
    private long latestBefore = StreamPosition.NEVER;
    private long nextBefore;
    private long endBefore = Long.MAX_VALUE;
    private long activeAt;

    /** @param now in nanoseconds, as for all methods */
    PartitionProgress(int number, long now) {
        this.number = number;
        activeAt = now;
    }

    /** @param time the activity's, or {@link StreamPosition#NEVER} if that says nothing about the partition's */
    void readActivity(long time) {
        latest = Math.max(latest, time);
        hasNewActivity = true;
    }

    void reached(long offset, boolean end) {
        next = offset;
        ended = end;
    }

    boolean isSilent(long now, Duration timeout) {
        return !ended && !hasNewActivity && now - activeAt >= timeout.toNanos();
    }

    /**
     * A silent partition is idle only if nothing waits in it, not even in an open transaction. One that keeps giving records
     * without activities need only have caught up with its end at the last report.
     *
     * @param end the partition's end as just looked up, if it is silent and the brokers answered
     */
    ReaderReport.Partition report(long now, OptionalLong end) {
        boolean idle = end.isPresent() && (next >= end.getAsLong() || (next > nextBefore && next >= endBefore));
        ReaderReport.Status status =
                ended ? ReaderReport.Status.ENDED : idle ? ReaderReport.Status.IDLE : ReaderReport.Status.BUSY;
        ReaderReport.Partition report = new ReaderReport.Partition(number, next, latest, latestBefore, status);
        latestBefore = latest;
        nextBefore = next;
        endBefore = end.orElse(Long.MAX_VALUE);
        activeAt = hasNewActivity ? now : activeAt;
        hasNewActivity = false;
        return report;
    }
}
