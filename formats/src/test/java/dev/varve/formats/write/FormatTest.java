package dev.varve.formats.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormatTest {
    @Test
    void csvQuotesTextAndKeepsEveryDigit() {
        assertThat(write(Format.CSV, false, "a,\"b\"", 0.1 + 0.2))
                .isEqualTo("id,value\n\"a,\"\"b\"\"\",0.30000000000000004\n");
        assertThat(write(Format.CSV, false, "-5", -3.0)).isEqualTo("id,value\n-5,-3\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+cmd", "-2+3", "@SUM(A1)", "\t=1", " =1"})
    void csvKeepsFormulasInertUnlessRaw(String formula) {
        assertThat(write(Format.CSV, false, formula, 1L)).endsWith("\n'" + formula + ",1\n");
        assertThat(write(Format.CSV, true, formula, 1L)).endsWith("\n" + formula + ",1\n");
    }

    @Test
    void jsonLinesAreExactAndTyped() {
        assertThat(write(Format.JSONL, false, "=\"7\"\n", 1e-7))
                .isEqualTo("{\"id\":\"=\\\"7\\\"\\n\",\"value\":1.0E-7}\n");
    }

    @Test
    void aTableAlignsWideLettersAndEscapesControlCharacters() {
        assertThat(write(Format.TABLE, false, "東京", 7L)).isEqualTo("id    value\n東京      7\n");
        assertThat(write(Format.TABLE, false, "\033[2J", null))
                .doesNotContain("\033")
                .contains("u001b[2J");
    }

    private static String write(Format format, boolean raw, Object id, Object value) {
        StringWriter out = new StringWriter();
        RowWriter rows = format.writer(List.of("id", "value"), out, raw);
        rows.write(id, value);
        rows.flush();
        return out.toString();
    }
}
