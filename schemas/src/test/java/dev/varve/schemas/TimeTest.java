package dev.varve.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeTest {
    @ParameterizedTest
    @CsvSource({
        "DATES, 2024-03-01, 2024-03-01T00:00:00Z",
        "DATES, 2024-03-01 12:30, 2024-03-01T12:30:00Z",
        "DATES, 2024-03-01T12:00:00+02:00, 2024-03-01T10:00:00Z",
        "DATES, 2024-03-01T12:00:00-0530, 2024-03-01T17:30:00Z",
        "DATES, 2024-03-01 12:00:00+01, 2024-03-01T11:00:00Z",
        "DATES, 2024-03-01 12:00:00 UTC, 2024-03-01T12:00:00Z",
        "DATES, 1969-12-31T23:59:59.9999Z, 1969-12-31T23:59:59.999Z",
        "DATES, 1709294400, 2024-03-01T12:00:00Z",
        "DATES, 1709294400123456789, 2024-03-01T12:00:00.123Z",
        "SECONDS, 1.7092944e9, 2024-03-01T12:00:00Z",
        "SECONDS, -0.0001, 1969-12-31T23:59:59.999Z",
        "MICROS, 1999, 1970-01-01T00:00:00.001Z",
        "TICKS, -7, -7"
    })
    void readsATimeAndFloorsItToTheMillisecond(TimeScale scale, String given, String printed) {
        assertThat(scale.format(scale.parse(given))).isEqualTo(printed);
    }

    @ParameterizedTest
    @CsvSource({
        "DATES, 2023-02-29",
        "DATES, yesterday",
        "DATES, 2024-03-01+02",
        "SECONDS, 1e300",
        "SECONDS, 1e999999999",
        "TICKS, 1.5",
        "TICKS, 2024-03-01"
    })
    void refusesWhatIsNoTime(TimeScale scale, String given) {
        assertThatThrownBy(() -> scale.parse(given)).isInstanceOf(BadInputException.class);
    }

    @ParameterizedTest
    @CsvSource({"500ms, 0, 500", "1.5h, 0, 5400000", "2w, 0, 1209600000", "5m, 0, 300000", "1mo, 1, 0", "2y, 24, 0"})
    void readsADuration(String text, int months, long millis) {
        assertThat(Span.parse(text)).isEqualTo(new Span(months, millis));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0d", "7", "-1d", "1M", "0.5ms", "1.5mo", "99999999999999999w", ""})
    void refusesWhatIsNoDuration(String text) {
        assertThatThrownBy(() -> Span.parse(text)).isInstanceOf(BadInputException.class);
    }

    @ParameterizedTest
    @CsvSource({"1d, 2024-05-16", "7d, 2024-05-20", "1mo, 2024-06-01", "3mo, 2024-07-01", "1y, 2025-01-01"})
    void periodsStartOnCalendarBoundaries(String span, String next) {
        long boundary = Span.parse(span).ceiling(time("2024-05-15T10:00"), TimeScale.DATES);
        assertThat(boundary).isEqualTo(time(next));
        assertThat(Span.parse(span).ceiling(boundary, TimeScale.DATES)).isEqualTo(boundary);
    }

    @Test
    void monthlyStepsDoNotDriftAndKeepThePartialPeriod() {
        assertThat(times(Snapshots.every(Span.parse("1mo"), time("2024-01-31"), time("2024-04-10"))))
                .containsExactly(time("2024-01-31"), time("2024-02-29"), time("2024-03-31"), time("2024-04-10"));
    }

    @Test
    void evenSnapshotsIncludeBothEndsWithoutOverflow() {
        assertThat(times(Snapshots.evenly(4, -5, 5))).containsExactly(-5, -2, 1, 5);
        assertThat(times(Snapshots.evenly(1, -5, 5))).containsExactly(5);
        assertThat(times(Snapshots.evenly(9, 0, 2))).containsExactly(0, 1, 2);
        assertThat(times(Snapshots.evenly(Snapshots.MAX_COUNT, -(1L << 61), 1L << 61)))
                .hasSize(Snapshots.MAX_COUNT)
                .endsWith(1L << 61);
    }

    @Test
    void refusesAbsurdNumbersOfSnapshotsAtOnce() {
        assertThatThrownBy(() -> Snapshots.every(Span.ofMillis(1), 0, 1L << 50))
                .hasMessageContaining("limit is 100,000");
        assertThatThrownBy(() -> Snapshots.every(Span.parse("1mo"), 0, 1L << 60))
                .hasMessageContaining("limit is 100,000");
        assertThatThrownBy(() -> Snapshots.evenly(1L << 40, 0, 1)).hasMessageContaining("limit is 100,000");
        assertThatThrownBy(() -> Snapshots.evenly(0, 0, 1)).hasMessageContaining("at least one");
    }

    private static long time(String iso) {
        return TimeScale.DATES.parse(iso);
    }

    private static long[] times(Snapshots snapshots) {
        return IntStream.range(0, snapshots.size()).mapToLong(snapshots::time).toArray();
    }
}
