package dev.varve.schemas.expression;

import java.util.List;

/** The operators of expressions. {@code AND}, {@code OR} and {@code XOR} take any number of operands. */
public enum Operator {
    OR("OR"),
    XOR("XOR"),
    AND("AND"),
    NOT("NOT"),
    EQUAL("="),
    NOT_EQUAL("<>"),
    LESS("<"),
    AT_MOST("<="),
    GREATER(">"),
    AT_LEAST(">="),
    IN("IN"),
    STARTS_WITH("STARTS WITH"),
    ENDS_WITH("ENDS WITH"),
    CONTAINS("CONTAINS"),
    IS_NULL("IS NULL"),
    ADD("+"),
    SUBTRACT("-"),
    MULTIPLY("*"),
    DIVIDE("/"),
    MODULO("%"),
    POWER("^"),
    NEGATE("-"),
    /** A list's element by its index, or a datetime's field by its name. */
    SUBSCRIPT("[]"),
    /** Makes a list of its operands. */
    LIST("[...]");

    static final List<Operator> COMPARISONS = List.of(EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST);

    private final String symbol;

    Operator(String symbol) {
        this.symbol = symbol;
    }

    public boolean isComparison() {
        return COMPARISONS.contains(this);
    }

    public boolean testsText() {
        return this == STARTS_WITH || this == ENDS_WITH || this == CONTAINS;
    }

    /** For a comparison: whether it is true of two numbers. Only {@code <>} is true of NaN. */
    boolean holds(double left, double right) {
        return switch (this) {
            case EQUAL -> left == right;
            case NOT_EQUAL -> left != right;
            case LESS -> left < right;
            case AT_MOST -> left <= right;
            case GREATER -> left > right;
            case AT_LEAST -> left >= right;
            default -> throw new IllegalStateException(this + " is not a comparison");
        };
    }

    @Override
    public String toString() {
        return symbol;
    }
}
