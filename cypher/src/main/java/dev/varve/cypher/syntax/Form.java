package dev.varve.cypher.syntax;

import dev.varve.schemas.expression.Expression;
import java.util.List;

/** The expressions that whole queries have and views lack. */
public sealed interface Form extends Expression.Extension {
    /** {@code $name}. */
    record Parameter(String head, int position) implements Form {}

    /** {@code {key: value}}. The head holds the keys. */
    record MapLiteral(List<String> head, List<Expression> operands, int position) implements Form {}

    /** {@code n {.*, .key, other: value}}. The head says whether it has {@code .*}. */
    record MapProjection(Boolean head, Expression subject, MapLiteral entries, int position) implements Form {
        @Override
        public List<Expression> operands() {
            return List.of(subject, entries);
        }
    }

    /** An operator with a fixed meaning for each operand. */
    record Special(Special.Kind head, List<Expression> operands, int position) implements Form {
        /** The operators, with their operands. */
        public enum Kind {
            /** A list, and two indexes. */
            SLICE,
            /** A text, and a regular expression. */
            MATCHES,
            /** Conditions and results in turn, and the result if none holds. */
            CASE,
            /** A subject, then values and results in turn, and the result if it equals none. */
            SIMPLE_CASE
        }
    }

    /** {@code n:Label}. The head holds the labels, all of which must be there. */
    record HasLabels(List<String> head, Expression subject, int position) implements Form {
        @Override
        public List<Expression> operands() {
            return List.of(subject);
        }
    }

    /** {@code [x IN list WHERE test | result]}, or a quantifier such as {@code all(x IN list WHERE test)}. */
    record Comprehension(
            Comprehension.Kind kind, String variable, Expression list, Expression test, Expression result, int position)
            implements Form {
        /** What is made of the elements that pass. */
        public enum Kind {
            LIST,
            ALL,
            ANY,
            NONE,
            SINGLE
        }

        @Override
        public Object head() {
            return List.of(kind, variable);
        }

        @Override
        public List<Expression> operands() {
            return List.of(list, test, result);
        }
    }

    /** {@code reduce(total = start, x IN list | step)}. */
    record Reduce(String total, Expression start, String variable, Expression list, Expression step, int position)
            implements Form {
        @Override
        public Object head() {
            return List.of(total, variable);
        }

        @Override
        public List<Expression> operands() {
            return List.of(start, list, step);
        }
    }

    /**
     * A call of an aggregate. {@code count(*)} has no operands.
     *
     * @param function in lower case
     */
    record Aggregate(String function, boolean distinct, List<Expression> operands, int position) implements Form {
        public static final List<String> FUNCTIONS = List.of(
                "avg", "collect", "count", "max", "min", "percentilecont", "percentiledisc", "stdev", "stdevp", "sum");

        @Override
        public Object head() {
            return List.of(function, distinct);
        }
    }

    /**
     * A query within an expression.
     *
     * @param head its text
     */
    record Subquery(Subquery.Kind kind, Statement.Union query, String head, int position) implements Form {
        /** What is made of its rows. */
        public enum Kind {
            EXISTS,
            /** A bare pattern, which is as {@link #EXISTS} but may introduce no variable. */
            PATTERN,
            COUNT,
            /** A pattern comprehension. */
            LIST
        }
    }
}
