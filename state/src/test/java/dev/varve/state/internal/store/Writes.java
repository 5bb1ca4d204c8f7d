package dev.varve.state.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.commit.DuplicateInputException;
import dev.varve.state.internal.commit.Receipt;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.commit.StreamCounts;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.group.Compaction;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.maintenance.ExpireCommits;
import dev.varve.state.internal.maintenance.Verification;
import dev.varve.state.internal.removal.ActivitySelection;
import dev.varve.state.internal.removal.Erasure;
import dev.varve.state.internal.removal.Revert;
import dev.varve.state.internal.segment.Grid;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Segment;
import dev.varve.state.internal.segment.SegmentBuffer;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.stream.StreamCommittable;
import dev.varve.state.internal.stream.StreamWriter;
import dev.varve.state.query.TimeRange;
import dev.varve.testkit.Histories;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** The kinds of write that a store takes, on a small graph that has some of everything. Each may be tried again. */
enum Writes {
    IMPORT {
        @Override
        void apply(Store store) {
            importOnce(store, "again", 20);
        }
    },
    INGEST {
        @Override
        void apply(Store store) throws IOException {
            stream(store, 1);
        }
    },
    COMPACT {
        @Override
        void apply(Store store) {
            Compaction.run(store, GroupSettings.DEFAULTS);
        }
    },
    REVERT {
        @Override
        void apply(Store store) {
            Revert.of(store, 1);
        }
    },
    ERASE {
        @Override
        void apply(Store store) throws IOException {
            ActivitySelection selection = new ActivitySelection(
                    OptionalLong.empty(), List.of("Zoë", "s0"), TimeRange.ALL.from(), TimeRange.ALL.to());
            List<String> partial =
                    new Erasure(store, selection).run(erasure -> {}).busy();
            for (String name : store.storage().list("segments")) {
                if (partial.stream().anyMatch(file -> file.endsWith(name))) {
                    continue;
                }
                assertThat(Segments.of(new Segment(store.storage().open("segments/" + name), 0))
                                .vertices()
                                .find("s0"))
                        .isNegative();
            }
        }
    },
    CLEAN_UP {
        @Override
        void apply(Store store) throws IOException {
            new ExpireCommits(store.storage()).commitsBefore(Long.MAX_VALUE);
            new ExpireCommits(store.storage()).deleteOrphans(Long.MAX_VALUE);
        }
    };

    private static final String OWNER = "run";

    /** The activities that {@link #stream} commits, each in a period of its own. */
    static final int SEALS = 40;

    abstract void apply(Store store) throws IOException;

    /** The next import and the next batch each fill a chain, and so write a file of it. */
    static void prepare(Store store) throws IOException {
        importOnce(store, "first", 10);
        Compaction.run(store, GroupSettings.DEFAULTS);
        StreamWriter.claim(store, OWNER, true, TimeScale.MILLIS, "t", "id", Span.ofMillis(1), known -> at(0));
        stream(store, 0);
    }

    static void importOnce(Store store, String name, int receipts) {
        try (StoreImport adding = store.startImport(true)) {
            Histories.random(name.hashCode(), 30, 8).forEach(adding::add);
            adding.commit(
                    TimeScale.MILLIS,
                    IntStream.range(0, receipts)
                            .mapToObj(i -> new Receipt(name + " " + i, "", 0))
                            .toList(),
                    false);
        } catch (DuplicateInputException landedAfterAll) {
            assertThat(landedAfterAll.earlier()).hasSize(receipts);
        }
    }

    /** Commits the topic's records from an offset to the next. */
    static void stream(Store store, long offset) throws IOException {
        SegmentBuffer buffer = new SegmentBuffer(true);
        for (long time = SEALS * offset; time < SEALS * (offset + 1); time++) {
            buffer.add(Activity.edge(time, Op.ADD_EDGE, "stream", "s" + offset), OrderKey.source(1, 0), offset);
        }
        try (ScratchFolder scratch = store.storage().scratch()) {
            Path file = scratch.newPath();
            buffer.writeTo(file, Grid.forActivities(1));

            new StreamWriter(store.storage(), OWNER)
                    .commit(new StreamCommittable(
                            at(offset),
                            at(offset + 1),
                            List.of(SegmentEntry.publish(store.storage(), file)),
                            new StreamCounts(SEALS, 0, 0, 0)));
        }
    }

    /** All that a reader can see of the newest commit, once every file has been checked. */
    static List<Object> contents(Store store) throws IOException {
        assertThat(Verification.of(store.storage()).problems()).isEmpty();
        StoreView graph = store.latest();
        return List.of(
                graph.activities(), graph.sealed().size(), Stores.edges(graph, Snapshots.at(0, 40_000, 100_000)));
    }

    private static StreamPosition at(long offset) {
        return new StreamPosition(Map.of(0, offset), SEALS * offset - 1, SEALS * offset - 1, SEALS * offset - 1);
    }
}
