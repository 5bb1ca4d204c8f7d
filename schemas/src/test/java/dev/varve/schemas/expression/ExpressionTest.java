package dev.varve.schemas.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.schemas.BadInputException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected values follow the openCypher 9 reference. */
class ExpressionTest {
    private static final Map<String, Object> ROW = Map.of(
            "n", 5L, "x", 2.5, "big", (1L << 53) + 1, "text", "Zoë", "tags", List.of("a", 1L), "two words", true);

    private static final Scope<Map<String, Object>> SCOPE = new Scope<>() {
        @Override
        public Term<Map<String, Object>> resolve(Expression.Name name) {
            Term<Map<String, Object>> value = row -> row.get(name.path().get(0));
            return Term.numeric(value, row -> Values.exactly(value.value(row)));
        }

        @Override
        public ZoneId zone() {
            return ZoneId.of("Europe/Oslo");
        }
    };

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '¦', textBlock = """
            1 + 2 * 3 - 4 % 3 => 6
            7 / 2 => 3
            -7 / 2 => -3
            7 / 2.0 => 3.5
            2 ^ 3 ^ 2 => 64.0
            -n ^ 2 => 25.0
            1 / 0.0 => Infinity
            -9223372036854775808 => -9223372036854775808
            1e3 + .5 => 1000.5
            n = 5.0 => true
            n > 4.5 AND 4.5 < n => true
            big = 9007199254740992 => false
            big > 9007199254740992.0 => true
            1 < n <= 5 < 6 => true
            1 < n < 5 => false
            0.0 / 0.0 = 0.0 / 0.0 => false
            0.0 / 0.0 <> 1 => true
            0.0 / 0.0 >= 1 => false
            missing > 1 => null
            missing = missing => null
            NOT missing => null
            missing OR true => true
            missing AND false => false
            missing AND true => null
            true XOR true XOR true => true
            true XOR missing => null
            true OR false AND false => true
            NOT n = 4 => true
            not false And TRUE => true
            n = '5' => false
            n < '6' => null
            missing IS NULL AND n IS NOT NULL => true
            n + 1 IS NULL => false
            n IN [1, 5.0] => true
            n IN [1, null] => null
            missing IN [] => false
            missing IN ['a'] => null
            text IN ['Zoe', 'Zoë'] => true
            1 IN tags => true
            1 IN missing => null
            tags = ['a', 1.0] => true
            [1, null] = [1, 2] => null
            [1, null] = [2, 2] => false
            [1, 2] < [1, 2, 0] => true
            tags[0] + tags[0] => aa
            tags[-1] => 1
            tags[2] => null
            size(tags + 'b') + size('😀') => 4
            text STARTS WITH 'Z' AND text ENDS WITH "ë" AND text CONTAINS 'o' => true
            n STARTS WITH '5' => null
            '\\uffee' < '😀' => true
            'it\\'s' + "\\\\" => it's\\
            `two words` /* a comment */ => true
            coalesce(missing, x, n) => 2.5
            toFloat('n/a') => null
            toInteger('-2.9') + abs(-n) => 3
            round(-2.5) + ceil(x) + floor(x) => 3.0
            TOUPPER(trim(' a ')) + toString(n) => A5
            datetime('2024-03-31T12:00') = datetime('2024-03-31T10:00Z') => true
            (datetime('2024-03-30T12:00') + duration('P1D')).hour => 12
            (datetime('2024-03-30T12:00') + duration('PT24H')).hour => 13
            (datetime('2024-03-31') - duration('P1M')).day => 29
            datetime('2024-03-31').dayOfWeek => 7
            missing IS NOT NULL AND 1 / (n - 5) > 0 => false
            """)
    void givesCyphersValue(String text, String expected) {
        assertThat(String.valueOf(
                        new TermCompiler<>(SCOPE).compile(Parser.parse(text)).value(ROW)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '¦', textBlock = """
            n > => 4 => ends too soon
            n > 1 n => 7 => join conditions
            (n > 1 => 7 => close the parenthesis
            '😀' = 'x => 7 => not closed
            n == 5 => 3 => write = for equal
            n != 5 => 3 => write <>
            n NOT IN [1] => 3 => NOT x IN
            n IN (1, 2) => 6 => square brackets
            n IS 5 => 6 => IS NULL
            text =~ 'Z.*' => 6 => regular expressions
            any(t IN tags WHERE t = 1) => 15 => comprehensions
            n > $least => 5 => parameters
            n = 007 => 5 => single quotes
            n > 5k => 5 => not a number
            n > 99999999999999999999 => 5 => too large
            text = 'a\\q' => 10 => backslash
            lower(text) = 'a' => 1 => toLower
            abs(1, 2) > 0 => 1 => one argument
            n => 1 => not true or false
            true AND n + 1 => 12 => not true or false
            text * 2 > 1 => 6 => the text 'Zoë'
            1 / (n - 5) > 0 => 3 => divided by zero
            big * big > 0 => 5 => out of range
            n IN text => 3 => needs a list
            datetime('March') IS NULL => 1 => ISO 8601
            duration('1h') IS NULL => 1 => PT90M
            """)
    void aMistakeGetsItsPositionAndAdvice(String text, int position, String advice) {
        assertThatThrownBy(() -> Condition.parse("where", text).compile(SCOPE).test(ROW))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("'where' has a mistake at position " + position + " ", advice);
    }

    @Test
    void onlyTruePasses() {
        assertThat(Stream.of("n = 5", "n = 4", "missing = 4")
                        .map(text ->
                                Condition.parse("where", text).compile(SCOPE).test(ROW)))
                .containsExactly(true, false, false);
    }

    @Test
    void longListsAndChainsAreFineButDeepNestingIsRefused() {
        assertThat(Condition.parse(
                                "where",
                                "n = 0" + " OR n = 5".repeat(20_000) + " OR n IN [" + "1, ".repeat(20_000) + "2]")
                        .compile(SCOPE)
                        .test(ROW))
                .isTrue();
        for (String deep : List.of(
                "(".repeat(50_000),
                "NOT ".repeat(50_000),
                "-".repeat(50_000),
                "n" + " + n".repeat(50_000),
                "n" + "[0]".repeat(50_000),
                "n" + ".n".repeat(50_000),
                "1 < (".repeat(40) + "n" + ") < 2".repeat(40))) {
            assertThatThrownBy(() -> Condition.parse("where", deep)).hasMessageContaining("nested too deeply");
        }
    }

    @Test
    void anyMixOfTokensGivesAnAnswerOrAClearError() {
        String[] tokens =
                ("n|x|text|tags|missing|1|0|-|+|*|/|%|^|(|)|[|]|,|.|=|<|<>|AND|OR|NOT|IN|IS NULL|CONTAINS|'a'|'|`|\\|null|true|size(|abs(|toInteger("
                                + "|toString(|datetime(|datetime('2024-01-01')|duration('P1D')|duration('P999999999Y')|year|1e308|9223372036854775807")
                        .split("\\|");
        Random random = new Random(1);
        int answered = 0;
        for (int i = 0; i < 100_000; i++) {
            String text = random.ints(1 + random.nextInt(7), 0, tokens.length)
                    .mapToObj(each -> tokens[each])
                    .collect(Collectors.joining(" "));
            try {
                Condition.parse("where", "(" + text + ") IS NULL")
                        .compile(SCOPE)
                        .test(ROW);
                answered++;
            } catch (BadInputException e) {
                assertThat(e).hasMessageContaining("at position");
            }
        }
        assertThat(answered).isGreaterThan(1000);
    }
}
