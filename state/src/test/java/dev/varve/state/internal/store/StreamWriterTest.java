package dev.varve.state.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.SealedSnapshot;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.commit.SegmentMerger;
import dev.varve.state.internal.commit.StreamCounts;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.segment.Grid;
import dev.varve.state.internal.segment.SegmentBuffer;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.stream.StreamCommittable;
import dev.varve.state.internal.stream.StreamConflictException;
import dev.varve.state.internal.stream.StreamWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StreamWriterTest {
    @TempDir
    Path folder;

    @Test
    void aReplayedCommittableIsSkippedAndOneThatLeavesAGapIsRefused() throws IOException {
        StreamWriter writer = claim();
        StreamCommittable first = committable(0);
        assertThat(writer.commit(first)).isPresent();
        assertThat(writer.commit(StreamCommittable.decode(first.encode()))).isEmpty();
        assertThatThrownBy(() -> writer.commit(committable(2)))
                .isInstanceOf(StreamConflictException.class)
                .hasMessageContaining("start without it");
        assertThat(store().latest().activities()).isEqualTo(1);
        assertThat(store().latest().earliestChange()).hasValue(0);
    }

    @Test
    void aNewClaimFencesTheLast() throws IOException {
        StreamWriter old = claim();
        StreamWriter current = claim();
        assertThatThrownBy(() -> old.commit(committable(0)))
                .isInstanceOf(StreamConflictException.class)
                .hasMessageContaining("another job");
        assertThat(current.commit(committable(0))).isPresent();
    }

    @Test
    void manyCommitsKeepManifestsSmallSegmentsFewAndEverySeal() throws IOException {
        StreamWriter writer = claim();
        for (int i = 0; i < 300; i++) {
            List<SegmentEntry> due =
                    SegmentMerger.due(writer.commit(committable(i)).orElseThrow());
            if (!due.isEmpty()) {
                SegmentMerger.merge(store().storage(), due);
                // A rival that lost the race changes nothing.
                SegmentMerger.merge(store().storage(), due);
            }
        }
        StoreView graph = store().latest();
        assertThat(graph.manifest().segments()).hasSizeLessThan(8);
        assertThat(Stores.edges(graph, Snapshots.at(300))).hasSize(300);
        assertThat(graph.sealed())
                .extracting(SealedSnapshot::time)
                .isEqualTo(LongStream.range(0, 300).boxed().toList());
        assertThat(Stores.files(folder.resolve("commits")))
                .allMatch(file -> file.toFile().length() < 1500);
    }

    private Store store() {
        return Store.at(folder);
    }

    private StreamWriter claim() {
        return new StreamWriter(
                store().storage(),
                StreamWriter.claim(
                                store(),
                                UUID.randomUUID().toString(),
                                true,
                                TimeScale.TICKS,
                                "t",
                                "id",
                                Span.ofMillis(1),
                                known -> at(0))
                        .owner());
    }

    private StreamCommittable committable(int offset) throws IOException {
        SegmentBuffer buffer = new SegmentBuffer(true);
        buffer.add(Activity.edge(offset, Op.ADD_EDGE, "a", "v" + offset), 0, offset);
        try (ScratchFolder scratch = store().storage().scratch()) {
            Path file = scratch.newPath();
            buffer.writeTo(file, Grid.forActivities(1));
            return new StreamCommittable(
                    at(offset),
                    at(offset + 1),
                    List.of(SegmentEntry.publish(store().storage(), file)),
                    new StreamCounts(1, 0, 0, 0));
        }
    }

    private static StreamPosition at(long offset) {
        return new StreamPosition(Map.of(0, offset), offset - 1, offset - 1, offset - 1);
    }
}
