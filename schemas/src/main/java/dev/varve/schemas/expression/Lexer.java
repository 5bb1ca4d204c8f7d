package dev.varve.schemas.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts an expression into tokens. */
public final class Lexer {
    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}]+|//.*|/\\*(?s:.*?)\\*/");
    private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*");

    /** Includes any letters that follow, so that {@code 5k} is refused and not read as two tokens. */
    private static final Pattern NUMBER = Pattern.compile("(?:\\d+(?:\\.\\d+)?|\\.\\d+)(?:[eE][-+]\\d+)?\\w*");

    private static final Pattern SYMBOL = Pattern.compile("(?s)\\.\\.|<>|<=|>=|!=|==|=~|&&|\\|\\||.");
    private static final String ESCAPES = "\\'\"tnrbf";
    private static final String ESCAPED = "\\'\"\t\n\r\b\f";

    private final String text;
    private final Matcher matcher;
    private int at;

    private Lexer(String text) {
        this.text = text;
        matcher = SPACE.matcher(text);
    }

    /** The last token is always {@code END}. */
    public static List<Token> tokens(String text) {
        Lexer lexer = new Lexer(text);
        List<Token> tokens = new ArrayList<>();
        while (lexer.at < text.length()) {
            if (!lexer.skip(SPACE)) {
                tokens.add(lexer.next());
            }
        }
        tokens.add(new Token(Token.Kind.END, "", text.length()));
        return tokens;
    }

    private Token next() {
        int start = at;
        char first = text.charAt(at);
        if (first == '`') {
            return new Token(Token.Kind.QUOTED_NAME, quoted(), start);
        } else if (first == '\'' || first == '"') {
            return new Token(Token.Kind.STRING, quoted(), start);
        }
        Token.Kind kind = skip(WORD) ? Token.Kind.WORD : skip(NUMBER) ? Token.Kind.NUMBER : Token.Kind.SYMBOL;
        if (kind == Token.Kind.SYMBOL) {
            skip(SYMBOL);
        }
        return new Token(kind, text.substring(start, at), start);
    }

    private boolean skip(Pattern pattern) {
        boolean found = matcher.usePattern(pattern).region(at, text.length()).lookingAt();
        at = found ? matcher.end() : at;
        return found;
    }

    /** A string escapes with backslashes; a name doubles its backticks. */
    private String quoted() {
        int start = at;
        char mark = text.charAt(at++);
        StringBuilder content = new StringBuilder();
        while (at < text.length()) {
            char next = text.charAt(at++);
            if (next == '`' && mark == '`' && text.startsWith("`", at)) {
                content.append(text.charAt(at++));
            } else if (next == mark) {
                return content.toString();
            } else {
                content.append(next == '\\' && mark != '`' ? escaped() : next);
            }
        }
        throw new ExpressionException(start, "the quote is not closed; end it with " + mark + ".");
    }

    private char escaped() {
        int known = at < text.length() ? ESCAPES.indexOf(text.charAt(at)) : -1;
        if (known >= 0) {
            at++;
            return ESCAPED.charAt(known);
        } else if (text.substring(at, Math.min(text.length(), at + 5)).matches("u\\p{XDigit}{4}")) {
            at += 5;
            return (char) Integer.parseInt(text, at - 4, at, 16);
        }
        throw new ExpressionException(at - 1, "this is not an escape; write \\\\ for a backslash.");
    }
}
