package dev.varve.state.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.View;
import dev.varve.state.internal.view.ViewWarnings;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ViewWarningsTest {
    @TempDir
    static Path folder;

    private static StoreView graph;

    @BeforeAll
    static void importPayments() {
        long time = TimeScale.DATES.parse("2024-03-01");
        graph = Stores.add(
                Store.at(folder),
                true,
                List.of(
                        Activity.edge(time, Op.ADD_EDGE, "ann", "7")
                                .withLabel("pays")
                                .withProperties(Map.of("amount", 5L, "fee", 1L, "via", "card")),
                        Activity.edge(time, Op.ADD_EDGE, "ann", "7")
                                .withProperties(Map.of("amount", 0.5, "fee", "n/a", "tags", List.of("x"))),
                        Activity.vertex(time, Op.ADD_VERTEX, "ann")
                                .withLabel("Person")
                                .withProperties(Map.of("age", 30L))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            where | amuont > 1 | 'amuont', which no edge has, so it is always null; the nearest is 'amount'
            where | Weight > 1 | the nearest is 'weight'
            where | via = card | put it in single quotes
            where | age > 1 | 'where-vertex' can test it
            where-edge | time > 1 | 'where' can test it
            where | amount > '1' | numbers in none
            where | src IN ['ann', 7] | in single quotes
            where | time IN ['2024-03-01'] | with datetime()
            where | time < via | with datetime()
            where | time + duration('P1D') > '2024-03-01' | with datetime()
            where | time.hour = '10' | numbers in none
            where | via > 2024-12-20 | dates go in single quotes
            where | amount STARTS WITH 9 | toString()
            where | weight > 60 | a property such as 'amount'
            where-vertex | label = 'Person' | 'Person' IN labels
            where | tags = 'x' | test a list with IN
            where | fee > 0 | not of the type number in 1 of
            where | via = null | IS NULL
            where | label = 'pay' | the nearest is 'pays'
            where-edge | dst <> '007' | the id '007'
            where-vertex | 'person' IN labels | the nearest is 'Person'
            weight-by | sum:amt | the nearest is 'amount'
            weight-by | max:fee | not a number in 1 of
            weight-by | sum | as in 'sum:amount'
            """)
    void aLikelySlipGetsOneWarning(String parameter, String text, String advice) {
        assertThat(warnings(parameter, text, true))
                .singleElement()
                .asString()
                .startsWith("Warning: ")
                .contains(advice);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            where | amount > 1 AND via IN ['card', 'cash'] AND 'x' IN tags AND time >= '2024-01-01' AND time.hour < 9
            where | fee = 'n/a' OR toFloat(fee) > 0 OR label = '' OR src = 'ann'
            where-edge | properties['amount'] >= 3 AND properties.via STARTS WITH 'c'
            where-vertex | 'Person' IN labels OR age IS NULL OR id = '7'
            weight-by | count
            weight-by | last
            weight-by | mean:amount
            """)
    void aCleanViewGetsNone(String parameter, String text) {
        assertThat(warnings(parameter, text, true)).isEmpty();
    }

    @Test
    void anUndirectedEdgeHasNoSourceToSpeakOf() {
        for (String oneWay : List.of("src = 'ann'", "src = 'ann' AND dst = '7'")) {
            assertThat(warnings("where", oneWay, false))
                    .singleElement()
                    .asString()
                    .contains("test both orders");
        }
        assertThat(warnings("where", "src = 'ann' OR dst = 'ann'", false)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            where | time > 2024-10-10 | write a date in quotes
            where | time > 'March' | ISO 8601
            where | time.weekday = 1 | dayOfWeek
            where | src.age > 1 | has no parts
            weight-by | total | give count, sum
            weight-by | count:amount | IS NOT NULL
            """)
    void whatCanHaveNoSensibleMeaningIsRefused(String parameter, String text, String advice) {
        assertThatThrownBy(() -> warnings(parameter, text, true))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(advice);
    }

    private static List<Message> warnings(String parameter, String text, boolean directed) {
        Map<String, String> given = Map.of(parameter, text);
        View view = new View(
                Set.of(),
                given.get("where"),
                given.get("weight-by"),
                given.get("where-edge"),
                given.get("where-vertex"),
                ZoneOffset.UTC);
        return ViewWarnings.of(view, graph.numbered().segments(), graph.timeScale(), directed);
    }
}
