package dev.varve.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.schemas.BadInputException;
import dev.varve.testkit.Mutations;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SqlTextProperties {
    private static final String STATEMENTS =
            "/* a; */ SELECT 'it''s;', `b` FROM bfs /*+ OPTIONS('source'='a') */ -- c;\n; DROP TABLE t";

    @Property(tries = 5000, seed = "1")
    void mangledTextSplitsWithoutLossAndPassesOnlyAsOneStatement(@ForAll long seed) {
        String text = new String(Mutations.of(STATEMENTS.getBytes(UTF_8), new Random(seed)), UTF_8);
        List<String> statements = SqlText.split(text).all();
        statements.forEach(statement -> assertThat(text).contains(statement.stripLeading()));
        try {
            assertThat(statements).containsExactly(SqlText.soleQuery(text));
        } catch (BadInputException refusal) {
            assertThat(refusal).hasMessageContaining("here");
        }
    }
}
