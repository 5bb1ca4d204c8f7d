package dev.varve.integration;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.commit.StreamCounts;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.segment.Grid;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.SegmentBuffer;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.stream.StreamCommittable;
import dev.varve.state.internal.stream.StreamWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Commits activities as a streaming job would, without Kafka or Flink. They take turns between two partitions. */
public final class TopicFeed {
    public static final String TOPIC = "t";

    private final Store store;
    private final boolean directed;
    private final Span period;
    private final StreamWriter writer;
    private final long rank;
    private long count;

    public TopicFeed(Store store, boolean directed, Span period) {
        this.store = store;
        this.directed = directed;
        this.period = period;
        rank = StreamWriter.claim(
                        store, "run", directed, TimeScale.MILLIS, TOPIC, "id", period, known -> StreamPosition.START)
                .rank();
        writer = new StreamWriter(store.storage(), "run");
    }

    /** Each activity's {@code seq} is replaced by its number, so that ties go by the order of arrival. Returns them so. */
    public List<Activity> commit(List<Activity> activities, long watermark) throws IOException {
        StreamPosition from = writer.entry().position();
        SegmentBuffer buffer = new SegmentBuffer(directed);
        List<Activity> numbered = new ArrayList<>();
        for (Activity activity : activities) {
            numbered.add(activity.withSeq(10 + count));
            buffer.add(numbered.get(numbered.size() - 1), OrderKey.source(rank, (int) (count % 2)), count / 2);
            count++;
        }
        StreamPosition to = new StreamPosition(
                Map.of(0, (count + 1) / 2, 1, count / 2),
                watermark,
                watermark,
                period.floor(watermark, TimeScale.MILLIS));
        try (ScratchFolder scratch = store.storage().scratch()) {
            Path file = scratch.newPath();
            buffer.writeTo(file, Grid.forActivities(activities.size()));
            writer.commit(new StreamCommittable(
                    from,
                    from.joinedWith(to),
                    List.of(SegmentEntry.publish(store.storage(), file)),
                    new StreamCounts(activities.size(), 0, 0, 0)));
        }
        return numbered;
    }
}
