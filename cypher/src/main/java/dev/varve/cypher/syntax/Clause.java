package dev.varve.cypher.syntax;

import dev.varve.schemas.expression.Expression;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One clause of a query. */
public sealed interface Clause {
    int position();

    /** Its expressions, and a name for each variable of its patterns. */
    Stream<Expression> expressions();

    /** {@code MATCH} or {@code OPTIONAL MATCH}. */
    record Match(
            boolean optional,
            List<PathPattern> paths,
            @Nullable Expression where,
            int position) implements Clause {
        @Override
        public Stream<Expression> expressions() {
            return Stream.concat(paths.stream().flatMap(PathPattern::expressions), Stream.ofNullable(where));
        }
    }

    /** {@code UNWIND list AS variable}. */
    record Unwind(Expression list, String variable, int position) implements Clause {
        @Override
        public Stream<Expression> expressions() {
            return Stream.of(list);
        }
    }

    /**
     * {@code CALL procedure(arguments) YIELD columns}.
     *
     * @param columns each a {@link Name}; empty for all
     */
    record Procedure(
            String name,
            Expression arguments,
            List<Item> columns,
            @Nullable Expression where,
            int position) implements Clause {
        @Override
        public Stream<Expression> expressions() {
            return Stream.concat(Stream.of(arguments), Stream.ofNullable(where));
        }
    }

    /**
     * {@code WITH} or {@code RETURN}.
     *
     * @param star whether all variables come before the items
     */
    record Projection(
            boolean returns,
            boolean distinct,
            boolean star,
            List<Item> items,
            List<SortKey> order,
            @Nullable Expression skip,
            @Nullable Expression limit,
            @Nullable Expression where,
            int position)
            implements Clause {
        @Override
        public Stream<Expression> expressions() {
            return Stream.of(
                            items.stream().map(Item::expression),
                            order.stream().map(SortKey::expression),
                            Stream.ofNullable(where))
                    .flatMap(each -> each);
        }
    }

    /** A column. Without an alias, its name is its text. */
    record Item(Expression expression, String name, boolean aliased) {}

    /** One key of {@code ORDER BY}. */
    record SortKey(Expression expression, boolean descending) {}
}
