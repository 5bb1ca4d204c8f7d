package dev.varve.ingestjob;

import dev.varve.schemas.Activity;
import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.commit.StreamCounts;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.segment.Grid;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.SegmentBuffer;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.stream.StreamCommittable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Builds one keyed task's part of a checkpoint's {@link StreamCommittable}. */
final class CommittableBuilder {
    private final IngestPlan plan;
    private final List<SegmentEntry> segments = new ArrayList<>();

    private SegmentBuffer buffer;
    private long activities;
    private long late;
    private long rejected;
    private long skipped;

    CommittableBuilder(IngestPlan plan) {
        this.plan = plan;
        buffer = new SegmentBuffer(plan.settings().directed());
    }

    void add(Activity activity, int partition, long offset, boolean isLate) {
        buffer.add(activity, OrderKey.source(plan.rank(), partition), offset);
        activities++;
        late += isLate ? 1 : 0;
    }

    void addLeftOut(long rejectedRecords, long skippedRecords) {
        rejected += rejectedRecords;
        skipped += skippedRecords;
    }

    /** About how much heap the activities that are not yet written take. */
    long bytes() {
        return buffer.bytes();
    }

    /** Publishes the buffered activities. No reader sees them until the checkpoint is committed. */
    void writeSegment() {
        if (buffer.size() == 0) {
            return;
        }
        Storage storage = plan.openStore().storage();
        try (ScratchFolder scratch = storage.scratch()) {
            Path file = scratch.newPath();
            buffer.writeTo(file, Grid.forActivities(buffer.size()));
            segments.add(SegmentEntry.publish(storage, file));
        } catch (IOException e) {
            throw StoreException.failed("write to " + plan.store(), e);
        }
        buffer = new SegmentBuffer(plan.settings().directed());
    }

    StreamCommittable build(StreamPosition reached) {
        return new StreamCommittable(reached, reached, segments, new StreamCounts(activities, late, rejected, skipped));
    }
}
