package dev.varve.ingestjob;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.formats.mapping.TimeLimits;
import dev.varve.ingestjob.ReaderReport.Partition;
import dev.varve.ingestjob.ReaderReport.Status;
import dev.varve.kafka.client.KafkaSettings;
import dev.varve.kafka.wire.RecordRules;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.commit.StreamPosition;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReaderReportTest {
    private static final long NEVER = StreamPosition.NEVER;
    private static final long LATER = 1_000_000;
    private static final IngestSettings SETTINGS = new IngestSettings(
            new KafkaSettings("127.0.0.1:1", Map.of()),
            "t",
            true,
            Span.ofMillis(100),
            10,
            Duration.ofSeconds(1),
            RecordRules.plain(TimeScale.DATES, TimeLimits.NONE, 1),
            "dead",
            "",
            "",
            false,
            false,
            null);

    @Test
    void theSlowestBusyPartitionHoldsTheSealBack() {
        assertThat(sealed(LATER, busy(0, 250), busy(1, 900))).isEqualTo(200);
        assertThat(sealed(LATER, busy(0, NEVER), busy(1, 900))).isEqualTo(NEVER);
    }

    @Test
    void anIdleOrEndedOneDoesNot() {
        assertThat(sealed(LATER, idle(0, 250), busy(1, 950))).isEqualTo(900);
        assertThat(sealed(
                        LATER,
                        new Partition(0, 1, 250, NEVER, Status.ENDED),
                        new Partition(1, 1, 950, NEVER, Status.BUSY)))
                .isEqualTo(900);
    }

    @Test
    void besideAnIdlePartitionOnlyWhatWasReadBeforeTheLastCheckpointCounts() {
        assertThat(sealed(LATER, idle(0, 250), new Partition(1, 1, 950, 450, Status.BUSY)))
                .isEqualTo(400);
    }

    @Test
    void aPartitionThatNoTaskReadsYetHoldsTheSealBack() {
        StreamPosition before = new StreamPosition(Map.of(0, 0L, 1, 0L), NEVER, NEVER, NEVER);
        assertThat(after(before, LATER, busy(1, 950)).sealed()).isEqualTo(NEVER);
    }

    @Test
    void aQuietTopicSealsItsLastPeriodOnceTheClockHasPassedIt() {
        assertThat(sealed(LATER, idle(0, 250), idle(1, 950))).isEqualTo(1000);
        assertThat(sealed(1005, idle(0, 250), idle(1, 950))).isEqualTo(900);
        assertThat(sealed(LATER, idle(0, NEVER))).isEqualTo(NEVER);
    }

    @Test
    void aTimeAheadOfTheClockSealsNothingEarly() {
        assertThat(sealed(450, busy(0, 5000))).isEqualTo(400);
    }

    @Test
    void aSealIsNeverTakenBack() {
        StreamPosition before = new StreamPosition(Map.of(0, 5L), 990, 1000, 1000);
        assertThat(after(before, LATER, busy(0, 250))).isEqualTo(before);
    }

    @Test
    void aSilentPartitionIsIdleOnlyOnceItHasCaughtUp() {
        PartitionProgress partition = new PartitionProgress(0, 0);
        partition.reached(5, false);
        assertThat(partition.report(1, OptionalLong.empty()).status()).isEqualTo(Status.BUSY);
        assertThat(partition.report(2, OptionalLong.of(6)).status()).isEqualTo(Status.BUSY);
        assertThat(partition.report(3, OptionalLong.of(6)).status()).isEqualTo(Status.BUSY);
        partition.reached(7, false);
        assertThat(partition.report(4, OptionalLong.of(8)).status())
                .as("only tombstones keep coming")
                .isEqualTo(Status.IDLE);
        assertThat(partition.report(5, OptionalLong.of(8)).status()).isEqualTo(Status.BUSY);
        assertThat(partition.report(6, OptionalLong.of(7)).status()).isEqualTo(Status.IDLE);
    }

    /** At the second of two checkpoints that find the same. */
    private static long sealed(long clock, Partition... partitions) {
        long latest =
                Stream.of(partitions).mapToLong(Partition::latestBefore).max().orElseThrow();
        return after(new StreamPosition(Map.of(), latest, NEVER, NEVER), clock, partitions)
                .sealed();
    }

    private static StreamPosition after(StreamPosition before, long clock, Partition... partitions) {
        List<ReaderReport> reports = Stream.of(partitions)
                .map(partition -> ReaderReport.decode(
                        new ReaderReport(partition.number(), List.of(partition), false, clock, 0, 0).encode()))
                .toList();
        return ReaderReport.positionAfter(before, reports, SETTINGS);
    }

    private static Partition busy(int number, long time) {
        return new Partition(number, 1, time, time, Status.BUSY);
    }

    private static Partition idle(int number, long time) {
        return new Partition(number, 1, time, time, Status.IDLE);
    }
}
