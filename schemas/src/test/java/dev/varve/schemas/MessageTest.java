package dev.varve.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MessageTest {
    private static final Message ADVICE = Message.of("{top} is %,d; give {source=%s}.", 1000, "V");

    @Test
    void eachInterfaceSpellsParametersItsOwnWay() {
        assertThat(ADVICE.spell(Spelling.COMMAND_LINE)).isEqualTo("--top is 1,000; give --source V.");
        assertThat(ADVICE.spell(Spelling.HTTP)).isEqualTo("'top' is 1,000; give source=V.");
        assertThat(ADVICE.spell(Spelling.SQL))
                .isEqualTo("the option 'top' is 1,000; give the hint OPTIONS('source'='V').");
        assertThat(new BadInputException(ADVICE)).hasMessage("'top' is 1,000; give with(\"source\", \"V\").");
    }

    @Test
    void anEmptyValueAndTheHeapSizeAreSpelledAsTheyMustBeTyped() {
        Message message = new Message("{vertex-id=} {map=time=} {xmx=8m}");
        assertThat(message.spell(Spelling.COMMAND_LINE)).isEqualTo("--vertex-id= --map time= VARVE_OPTS=-Xmx8m");
        assertThat(message.spell(Spelling.JAVA)).endsWith(" -Xmx8m");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{top}", "{{top}}", "{", "}", "--top", "%s $1 \\", "{\"a\": 1}"})
    void usersTextStaysAsItIsThroughNesting(String text) {
        Message nested = Message.of("%s: %s", text, Message.of("%s{top}", text));
        assertThat(nested.spell(Spelling.COMMAND_LINE)).isEqualTo(text + ": " + text + "--top");
        assertThat(new BadInputException(text).message().spell(Spelling.SQL)).isEqualTo(text);
    }

    @Test
    void adviceThatNamesAParameterCanBeLeftOut() {
        assertThat(Message.of("%s has no src; add one, or use {map=src=KEY}.", "{x}")
                        .withoutParameters())
                .hasToString("{x} has no src; add one.");
        assertThat(new Message("it is odd; if so, import with {unit=s}, and if not, dates.").withoutParameters())
                .hasToString("it is odd.");
        assertThat(Message.plain("no {x}; fix it.").withoutParameters()).hasToString("no {x}; fix it.");
    }
}
