package dev.varve.cli.serve;

import dev.varve.cli.stream.RateLimiter;
import dev.varve.formats.mapping.TimeLimits;
import dev.varve.ingestjob.IngestSettings;
import dev.varve.kafka.ActivityProducer;
import dev.varve.kafka.client.KafkaSettings;
import dev.varve.kafka.wire.RecordRules;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Op;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.store.StoreView;
import dev.varve.state.query.GraphQueries;
import dev.varve.state.query.TimeRange;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Sends a history to a topic in time order at a steady rate, with ingest settings that suit its time span. */
final class DemoReplay {
    private static final int MAX_SNAPSHOTS = 120;
    private static final int PERIODS_IN_WINDOW = 8;

    /** The first twelfth of the activities is sent at once, so that the first charts have something to show. */
    private static final int HEAD_START = 12;

    private static final List<String> PERIODS =
            List.of("1ms", "100ms", "1s", "10s", "1m", "10m", "1h", "6h", "1d", "7d", "1mo", "3mo", "1y");

    private final StoreView history;
    private final long first;
    private final Span period;
    private final String earlyVertex;

    DemoReplay(StoreView history) {
        this.history = history;
        first = history.firstTime().orElseThrow();
        long last = history.lastTime().orElseThrow();
        if (first == last) {
            throw new BadInputException(
                    "all of the file is at one time, so there is nothing to replay; look at it with varve serve --graph FILE.");
        }
        Stream<Span> usual = scale().isCalendar() ? PERIODS.stream().map(Span::parse) : Stream.empty();
        period = usual.filter(span -> span.step(first, MAX_SNAPSHOTS) >= last)
                .findFirst()
                .orElse(Span.ofMillis((last - first) / MAX_SNAPSHOTS + 1));
        List<String> busiest = new ArrayList<>();
        GraphQueries.of(history)
                .churn(new TimeRange(first, period.step(first, 1)), 1, tally -> busiest.add(tally.src()));
        earlyVertex = busiest.get(0);
    }

    TimeScale scale() {
        return history.timeScale();
    }

    String window() {
        return new Span(period.months() * PERIODS_IN_WINDOW, period.millis() * PERIODS_IN_WINDOW).format(scale());
    }

    /** The vertex with the most activities in the first period. */
    String earlyVertex() {
        return earlyVertex;
    }

    Activity usersActivity() {
        return Activity.edge(first, Op.ADD_EDGE, earlyVertex, "you");
    }

    IngestSettings settings(KafkaSettings kafka, String topic) {
        RecordRules rules = RecordRules.plain(scale(), TimeLimits.NONE, 1 << 20);
        return new IngestSettings(
                kafka,
                topic,
                history.directed(),
                period,
                0,
                Duration.ofSeconds(5),
                rules,
                topic + ".dead-letters",
                "",
                "",
                false,
                false,
                Duration.ofMinutes(10));
    }

    /** Sends all activities. Throws if the thread is interrupted. */
    void send(ActivityProducer producer, Duration length) {
        long ahead = history.activities() / HEAD_START;
        RateLimiter limiter =
                new RateLimiter((double) (history.activities() - ahead) * 1000 / (double) length.toMillis());
        long[] sent = {0};
        GraphQueries.of(history).changes(TimeRange.ALL, activity -> {
            limiter.awaitTurn(sent[0]++ - ahead);
            producer.send(activity);
        });
        producer.flush();
    }
}
