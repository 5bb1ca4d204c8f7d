package dev.varve.schemas.parameter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ArgumentsTest {
    private static final Parameter<Integer> TOP =
            Parameter.count("top", "K", 1, "").withDefault("10");
    private static final Parameter<Double> DAMPING = Parameter.of("damping", "X", ValueType.FRACTION, "");
    private static final Parameter<Boolean> WEIGHTED = Parameter.toggle("weighted", "");
    private static final Parameter<String> SOURCE =
            Parameter.vertex("source", "").repeatable();
    private static final Parameter<TimeValue> AT = Parameter.time("at", "").repeatable();
    private static final Parameter<DurationValue> EVERY =
            Parameter.duration("every", "").repeatable();

    @Test
    void textAndJavaValuesGiveTheSameTypedValues() {
        for (Arguments each : List.of(
                bind(Map.of("top", "5", "damping", "5e-1", "weighted", "", "source", List.of("007", "7"))),
                bind(Map.of("top", 5L, "damping", 0.5, "weighted", true, "source", List.of("007", "7"))))) {
            assertThat(each.get(TOP)).isEqualTo(5);
            assertThat(each.get(DAMPING)).isEqualTo(0.5);
            assertThat(each.isOn(WEIGHTED)).isTrue();
            assertThat(each.all(SOURCE)).containsExactly("007", "7");
        }
    }

    @Test
    void aNumberInTextIsInTheGraphsUnitAndALongIsExact() {
        Arguments given = bind(Map.of(
                "at",
                List.of("2", 2L, Instant.ofEpochMilli(2)),
                "every",
                List.of("2s", Duration.ofSeconds(2), Span.ofMillis(2000), 2000)));
        assertThat(given.all(AT)).map(time -> time.resolve(TimeScale.SECONDS)).containsExactly(2000L, 2L, 2L);
        assertThat(given.all(EVERY))
                .map(span -> span.resolve(TimeScale.SECONDS))
                .containsOnly(Span.ofMillis(2000));
        assertThatThrownBy(() -> given.all(AT).get(2).resolve(TimeScale.TICKS)).hasMessageContaining("counters");
        assertThatThrownBy(() -> given.all(EVERY).get(1).resolve(TimeScale.TICKS))
                .hasMessageContaining("counters");
    }

    @Test
    void whatIsNotGivenHasItsDefaultOrIsAskedFor() {
        Arguments none = bind(Map.of());
        assertThat(none.get(TOP)).isEqualTo(10);
        assertThat(none.has(TOP)).isFalse();
        assertThat(none.isOn(WEIGHTED)).isFalse();
        assertThatThrownBy(() -> none.get(SOURCE)).hasMessage("rank needs with(\"source\", \"V\"); add it.");
    }

    @Test
    void aCountBeyondAnIntIsClamped() {
        assertThat(bind(Map.of("top", "999999999999")).get(TOP)).isEqualTo(Integer.MAX_VALUE);
    }

    @Test
    void aMistakeIsRefusedBeforeAnyValueIsRead() {
        Map<Map<String, ?>, String> mistakes = Map.of(
                Map.of("tpo", 1),
                "rank has no parameter 'tpo'; it takes top, damping, weighted, source, at, every, rounds.",
                Map.of("top", List.of(1, 2)),
                "'top' is given 2 times; give it once.",
                Map.of("top", 0),
                "'top' is '0'; give a whole number, 1 or more.",
                Map.of("top", 1.5),
                "'top' is '1.5'; give a whole number, 1 or more.",
                Map.of("damping", Double.NaN),
                "'damping' is 'NaN'; give a number from 0 to 1.",
                Map.of("rounds", 3e9),
                "'rounds' is '3.0E9'; give a whole number from 1 to 2147483647.",
                Map.of("weighted", "yes"),
                "'weighted' is 'yes'; give true or false.",
                Map.of("source", 7),
                "'source' is '7'; give a Java String.");
        mistakes.forEach((given, message) -> assertThatThrownBy(() -> bind(given))
                .isInstanceOf(BadInputException.class)
                .hasMessage(message));
    }

    private static Arguments bind(Map<String, ?> given) {
        return Arguments.bind(
                "rank", List.of(TOP, DAMPING, WEIGHTED, SOURCE, AT, EVERY, Parameter.rounds("rounds", 1, "")), given);
    }
}
