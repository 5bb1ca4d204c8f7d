package dev.varve.cypher.syntax;

import dev.varve.schemas.expression.Expression;
import dev.varve.schemas.expression.Lexer;
import dev.varve.schemas.expression.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A whole query. */
public record Statement(Mode mode, Union query) {
    /** Whether it gives its rows, its plan, or its plan with what each step did. */
    public enum Mode {
        RUN,
        EXPLAIN,
        PROFILE
    }

    /** One or more lists of clauses. */
    public record Union(List<List<Clause>> parts, boolean distinct) {}

    /** @throws ExpressionException if the text is not one read-only query */
    public static Statement parse(String text) {
        return new QueryParser(text).statement();
    }

    /**
     * The texts between semicolons, each padded to keep its lines and columns. The last is what follows the last semicolon, or is empty.
     *
     * @throws ExpressionException if a quote is not closed
     */
    public static List<String> split(String text) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        boolean any = false;
        for (Token token : Lexer.tokens(text)) {
            boolean last = token.kind() == Token.Kind.END;
            if (!last && !token.is(";")) {
                any = true;
                continue;
            } else if (any || last) {
                parts.add(
                        any
                                ? text.substring(0, start).replaceAll("[^\n]", " ")
                                        + text.substring(start, token.position())
                                : "");
            }
            start = token.position() + 1;
            any = false;
        }
        return parts;
    }

    /** Every node of every expression, those of subqueries too. */
    public Stream<Expression> nodes() {
        return Trees.nodes(query);
    }
}
