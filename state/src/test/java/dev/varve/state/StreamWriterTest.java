package dev.varve.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.commit.Seal;
import dev.varve.state.commit.SegmentEntry;
import dev.varve.state.commit.SegmentMerging;
import dev.varve.state.commit.StreamCounts;
import dev.varve.state.commit.StreamPosition;
import dev.varve.state.segment.Grid;
import dev.varve.state.segment.SegmentBuffer;
import dev.varve.state.storage.Scratch;
import dev.varve.state.stream.StreamAdvance;
import dev.varve.state.stream.StreamConflict;
import dev.varve.state.stream.StreamWriter;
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
    void aReplayedBatchIsSkippedAndOneThatLeavesAGapIsRefused() throws IOException {
        StreamWriter writer = claim();
        StreamAdvance first = advance(0);
        assertThat(writer.commit(first)).isPresent();
        assertThat(writer.commit(StreamAdvance.decode(first.encode()))).isEmpty();
        assertThatThrownBy(() -> writer.commit(advance(2)))
                .isInstanceOf(StreamConflict.class)
                .hasMessageContaining("start without it");
        assertThat(store().latest().activities()).isEqualTo(1);
        assertThat(store().latest().earliestChange()).hasValue(0);
    }

    @Test
    void aNewClaimFencesTheLast() throws IOException {
        StreamWriter old = claim();
        StreamWriter current = claim();
        assertThatThrownBy(() -> old.commit(advance(0)))
                .isInstanceOf(StreamConflict.class)
                .hasMessageContaining("another job");
        assertThat(current.commit(advance(0))).isPresent();
    }

    @Test
    void manyCommitsKeepManifestsSmallSegmentsFewAndEverySeal() throws IOException {
        StreamWriter writer = claim();
        for (int i = 0; i < 300; i++) {
            List<SegmentEntry> due =
                    SegmentMerging.due(writer.commit(advance(i)).orElseThrow());
            if (!due.isEmpty()) {
                SegmentMerging.merge(store().storage(), due);
                // A rival that lost the race changes nothing.
                SegmentMerging.merge(store().storage(), due);
            }
        }
        GraphView graph = store().latest();
        assertThat(graph.manifest().segments()).hasSizeLessThan(8);
        assertThat(Stores.edges(graph, Snapshots.at(300))).hasSize(300);
        assertThat(graph.sealed())
                .extracting(SealedSnapshot::time)
                .isEqualTo(LongStream.range(0, 300).boxed().toList());
        assertThat(Stores.files(folder.resolve("commits")))
                .allMatch(file -> file.toFile().length() < 1500);
    }

    private GraphStore store() {
        return GraphStore.at(folder);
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

    private StreamAdvance advance(int offset) throws IOException {
        SegmentBuffer buffer = new SegmentBuffer(true);
        buffer.add(Activity.edge(offset, Op.ADD_EDGE, "a", "v" + offset), 0, offset);
        try (Scratch scratch = store().storage().scratch()) {
            Path file = scratch.newPath();
            buffer.writeTo(file, Grid.forActivities(1));
            return new StreamAdvance(
                    at(offset),
                    at(offset + 1),
                    List.of(SegmentEntry.publish(store().storage(), file)),
                    List.of(new Seal(offset, 0, 1, 1)),
                    new StreamCounts(1, 0, 0));
        }
    }

    private static StreamPosition at(long offset) {
        return new StreamPosition(Map.of(0, offset), offset - 1, offset - 1, offset - 1);
    }
}
