package dev.varve.schemas.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The syntax tree of an expression. */
public sealed interface Expression {
    /** Where the node's name or operator starts in the text, counted from 0. */
    int position();

    default List<Expression> operands() {
        return List.of();
    }

    /** A copy in which each operand is replaced. */
    default Expression map(UnaryOperator<Expression> change) {
        return this;
    }

    /** This node and all below it. */
    default List<Expression> nodes() {
        List<Expression> all = new ArrayList<>(List.of(this));
        for (int i = 0; i < all.size(); i++) {
            all.addAll(all.get(i).operands());
        }
        return all;
    }

    default boolean isConstant() {
        return nodes().stream().noneMatch(node -> node instanceof Name || node instanceof Extension);
    }

    /** A form that only whole queries have. The {@link Scope} compiles it. */
    non-sealed interface Extension extends Expression {
        /** What tells it from another with the same operands. */
        Object head();
    }

    /** A string, a long, a double, a boolean or null. */
    record Literal(@Nullable Object value, int position) implements Expression {}

    /** A variable, and the keys that follow it after dots. */
    record Name(List<String> path, int position) implements Expression {}

    /** An operator with its operands. */
    record Operation(Operator operator, List<Expression> operands, int position) implements Expression {
        @Override
        public Operation map(UnaryOperator<Expression> change) {
            return new Operation(operator, operands.stream().map(change).toList(), position);
        }
    }

    /** A function with its arguments. */
    record Call(String function, List<Expression> operands, int position) implements Expression {
        @Override
        public Call map(UnaryOperator<Expression> change) {
            return new Call(function, operands.stream().map(change).toList(), position);
        }
    }
}
