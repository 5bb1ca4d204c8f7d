package dev.varve.schemas.expression;

/**
 * A word, a literal or a symbol of an expression.
 *
 * @param text with any quotes removed and escapes resolved
 */
public record Token(Kind kind, String text, int position) {
    /** What sort of token it is. */
    public enum Kind {
        /** A name or a keyword. */
        WORD,
        /** A name in backticks, which is never a keyword. */
        QUOTED_NAME,
        NUMBER,
        STRING,
        SYMBOL,
        END
    }

    /** Whether this is a symbol, or a keyword in any case. */
    public boolean is(String wanted) {
        return (kind == Kind.WORD || kind == Kind.SYMBOL) && text.equalsIgnoreCase(wanted);
    }

    public boolean isName() {
        return kind == Kind.WORD || kind == Kind.QUOTED_NAME;
    }
}
