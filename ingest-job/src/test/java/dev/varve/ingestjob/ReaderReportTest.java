package dev.varve.ingestjob;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.formats.mapping.TimeLimits;
import dev.varve.kafka.client.KafkaSettings;
import dev.varve.kafka.wire.RecordRules;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.commit.StreamPosition;
import java.time.Duration;
import java.util.List;
import java.util.Map;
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
            false,
            false,
            null);

    @Test
    void theSlowestBusyReaderHoldsTheSealBack() {
        assertThat(sealed(report(250, false, LATER), report(900, false, LATER))).isEqualTo(200);
        assertThat(sealed(report(NEVER, false, LATER), report(900, false, LATER)))
                .isEqualTo(NEVER);
    }

    @Test
    void aQuietReaderDoesNot() {
        assertThat(sealed(report(250, true, LATER), report(950, false, LATER))).isEqualTo(900);
    }

    @Test
    void aQuietTopicSealsItsLastPeriodOnceTheClockHasPassedIt() {
        assertThat(sealed(report(250, true, LATER), report(950, true, LATER))).isEqualTo(1000);
        assertThat(sealed(report(250, true, 1005), report(950, true, 1005))).isEqualTo(900);
        assertThat(sealed(report(NEVER, true, LATER))).isEqualTo(NEVER);
    }

    @Test
    void aTimeAheadOfTheClockSealsNothingEarly() {
        assertThat(sealed(report(5000, false, 450))).isEqualTo(400);
    }

    @Test
    void aSealIsNeverTakenBack() {
        StreamPosition before = new StreamPosition(Map.of(0, 5L), 990, 1000, 1000);
        assertThat(ReaderReport.positionAfter(before, List.of(report(250, false, LATER)), SETTINGS))
                .isEqualTo(before);
    }

    private static long sealed(ReaderReport... reports) {
        return ReaderReport.positionAfter(StreamPosition.START, List.of(reports), SETTINGS)
                .sealed();
    }

    private static ReaderReport report(long time, boolean quiet, long clock) {
        return ReaderReport.decode(
                new ReaderReport(0, new StreamPosition(Map.of(), time, time, NEVER), quiet, clock, 0, 0).encode());
    }
}
