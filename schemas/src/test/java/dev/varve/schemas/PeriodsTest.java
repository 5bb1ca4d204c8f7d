package dev.varve.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeriodsTest {
    private static final long QUARTER = 900_000;

    /** Each zone changes its clocks near the time: by an hour, by half an hour, at midnight, or by a whole day. */
    @ParameterizedTest
    @CsvSource({
        "Europe/Oslo,2024-03-31",
        "Europe/Oslo,2024-10-27",
        "Australia/Lord_Howe,2024-04-07",
        "Australia/Lord_Howe,2024-10-06",
        "America/Sao_Paulo,2018-11-04",
        "America/Sao_Paulo,2018-02-18",
        "America/Havana,2023-11-05",
        "Pacific/Apia,2011-12-30",
        "Asia/Kathmandu,2024-03-01",
        "America/New_York,1967-04-30"
    })
    void aPeriodStartsWhereTheLocalClockEntersIt(ZoneId zone, String near) {
        long middle = TimeScale.DATES.parse(near);
        Map<String, Function<ZonedDateTime, Object>> names = Map.of(
                "1d",
                ZonedDateTime::toLocalDate,
                "1w",
                time -> time.toLocalDate().with(TemporalAdjusters.previousOrSame(DayOfWeek.MONDAY)),
                "1mo",
                YearMonth::from,
                "6h",
                time -> List.of(time.toLocalDate(), time.getHour() / 6));
        names.forEach((length, name) -> {
            LongFunction<Object> at =
                    time -> name.apply(Instant.ofEpochMilli(time).atZone(zone));
            NavigableSet<Long> starts = LongStream.range(-96 * 40, 96 * 40)
                    .map(i -> middle + i * QUARTER)
                    .filter(time -> !at.apply(time).equals(at.apply(time - 1)))
                    .boxed()
                    .collect(Collectors.toCollection(TreeSet::new));
            Periods periods = new Periods(Span.parse(length), TimeScale.DATES, zone);
            for (long time = middle - 96 * 3 * QUARTER; time < middle + 96 * 3 * QUARTER; time += QUARTER) {
                for (long exact : new long[] {time - 1, time}) {
                    assertThat(List.of(periods.floor(exact), periods.next(exact)))
                            .as("%s at %d", length, exact)
                            .containsExactly(starts.floor(exact), starts.higher(exact));
                }
            }
        });
    }

    @ParameterizedTest
    @CsvSource({"2024-03-31,23", "2024-10-27,25", "2024-06-01,24"})
    void aLocalDayHasAsManyHourlyPeriodsAsItHasHours(String day, int hours) {
        ZoneId oslo = ZoneId.of("Europe/Oslo");
        Periods days = new Periods(Span.parse("1d"), TimeScale.DATES, oslo);
        long start = TimeScale.DATES.parse(day, oslo);

        assertThat(days.step(start, 1)).isEqualTo(days.next(start)).isEqualTo(start + hours * 4 * QUARTER);
        assertThat(Snapshots.atEnds(new Periods(Span.parse("1h"), TimeScale.DATES, oslo), start, days.next(start) - 1)
                        .size())
                .isEqualTo(hours);
    }

    @Test
    void periodsOfCountersEndAtTheirLastTick() {
        Periods tens = new Periods(Span.ofMillis(10), TimeScale.TICKS, ZoneOffset.UTC);
        Snapshots ends = Snapshots.atEnds(tens, -1, 10).narrowed(View.ALL, null, tens);

        assertThat(ends.times()).containsExactly(-1L, 9L, 19L);
        assertThat(IntStream.range(0, 3).mapToLong(ends::windowStart)).containsExactly(-11L, -1L, 9L);
    }
}
