package dev.varve.schemas;

import java.time.Duration;

/** Parses wall-clock durations, such as the values of timeout flags. */
@Internal
public final class Durations {
    private Durations() {}

    public static Duration of(String text) {
        return Duration.ofMillis(Span.parse(text).step(0, 1));
    }

    public static Duration orZero(String text) {
        return isZero(text) ? Duration.ZERO : of(text);
    }

    public static boolean isZero(String text) {
        return text.matches("0+(ms|s|m|h|d|w|mo|y)?");
    }
}
