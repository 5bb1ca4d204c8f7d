package dev.varve.schemas.expression;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.Decimals;
import dev.varve.schemas.expression.Expression.Call;
import dev.varve.schemas.expression.Expression.Literal;
import dev.varve.schemas.expression.Expression.Name;
import dev.varve.schemas.expression.Expression.Operation;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses an expression by recursive descent. The methods come in Cypher's order of precedence, loosest first. The parser of whole queries extends it. */
public class Parser {
    // Later steps recurse over the tree, so these limits keep them within the stack and in linear time.
    private static final int MAX_DEPTH = 100;
    private static final int MAX_COPIED_NODES = 10_000;

    private static final Set<String> KEYWORDS = Set.of("AND", "OR", "XOR", "NOT", "IN", "IS", "CASE");

    /** Advice for the habits of other languages, and for the parts of Cypher that only whole queries need. */
    private static final Map<String, String> ADVICE = Map.ofEntries(
            Map.entry("==", "write = for equal."),
            Map.entry("!=", "write <> for not equal."),
            Map.entry("!", "write NOT."),
            Map.entry("&&", "write AND."),
            Map.entry("||", "write OR."),
            Map.entry("NOT", "put it first, as in NOT x IN [1, 2]."),
            Map.entry("LIKE", "use STARTS WITH, ENDS WITH or CONTAINS."),
            Map.entry("=~", "regular expressions are not supported, so use STARTS WITH, ENDS WITH or CONTAINS."),
            Map.entry("BETWEEN", "write a range as in 1 <= x <= 9."),
            Map.entry("CASE", "CASE is not supported, so use AND, OR or coalesce()."),
            Map.entry("WHERE", "comprehensions are not supported, so test a list as in 'x' IN tags."),
            Map.entry("$", "parameters are not supported, so write the value itself."),
            Map.entry("{", "maps are not supported, so write a time as datetime('2024-03-01T12:00')."),
            Map.entry(":", "test a label as in 'Person' IN labels, and put a time in single quotes."));

    private final List<Token> tokens;
    private int at;
    private int depth;
    private int copiedNodes;

    protected Parser(String text) {
        tokens = Lexer.tokens(text);
    }

    /** @throws ExpressionException if the text is anything but one expression */
    static Expression parse(String text) {
        Parser parser = new Parser(text);
        Expression expression = parser.disjunction();
        if (parser.peek().kind() != Token.Kind.END) {
            throw parser.unexpected("join conditions with AND or OR, and put a name that has spaces in backticks.");
        }
        return expression;
    }

    protected final Expression disjunction() {
        return nested(() ->
                joined(Operator.OR, () -> joined(Operator.XOR, () -> joined(Operator.AND, this::negation))));
    }

    private Expression joined(Operator operator, Supplier<Expression> operand) {
        List<Expression> operands = new ArrayList<>(List.of(operand.get()));
        int position = peek().position();
        while (take(operator.toString())) {
            operands.add(operand.get());
        }
        return operands.size() == 1 ? operands.get(0) : new Operation(operator, operands, position);
    }

    private Expression negation() {
        int position = peek().position();
        return take("NOT") ? new Operation(Operator.NOT, List.of(nested(this::negation)), position) : comparison();
    }

    /** A chain such as {@code a < b < c} means {@code a < b AND b < c}. */
    private Expression comparison() {
        List<Expression> links = new ArrayList<>();
        Expression left = predicate();
        for (Operator operator = among(Operator.COMPARISONS);
                operator != null;
                operator = among(Operator.COMPARISONS)) {
            int position = advance().position();
            copiedNodes += links.isEmpty() ? 0 : left.nodes().size();
            requireSimple();
            Expression right = predicate();
            links.add(new Operation(operator, List.of(left, right), position));
            left = right;
        }
        return links.isEmpty()
                ? left
                : links.size() == 1
                        ? links.get(0)
                        : new Operation(Operator.AND, links, links.get(0).position());
    }

    private Expression predicate() {
        int outer = depth;
        Expression left = sum();
        for (Expression test = test(left); test != null; test = test(left)) {
            left = test;
            depth++;
            requireSimple();
        }
        depth = outer;
        return left;
    }

    /** The test that follows an operand, or null if there is none. */
    protected @Nullable Expression test(Expression left) {
        int position = peek().position();
        if (take("IS")) {
            boolean negated = take("NOT");
            expect("NULL", "write IS NULL or IS NOT NULL, and compare other values with =.");
            Expression test = new Operation(Operator.IS_NULL, List.of(left), position);
            return negated ? new Operation(Operator.NOT, List.of(test), position) : test;
        } else if (peek().is("STARTS") || peek().is("ENDS")) {
            Operator operator = advance().is("STARTS") ? Operator.STARTS_WITH : Operator.ENDS_WITH;
            expect("WITH", "write " + operator + ".");
            return new Operation(operator, List.of(left, sum()), position);
        }
        Operator operator = take("IN") ? Operator.IN : take("CONTAINS") ? Operator.CONTAINS : null;
        if (operator == Operator.IN && peek().is("(") && (peek(2).is(",") || (peek(2).is(")") && !peek(1).isName()))) {
            throw unexpected("write a list in square brackets, as in [1, 2].");
        }
        return operator == null ? null : new Operation(operator, List.of(left, sum()), position);
    }

    protected final Expression sum() {
        return leftToRight(List.of(Operator.ADD, Operator.SUBTRACT), this::product);
    }

    private Expression product() {
        return leftToRight(
                List.of(Operator.MULTIPLY, Operator.DIVIDE, Operator.MODULO),
                () -> leftToRight(List.of(Operator.POWER), this::signed));
    }

    private Expression leftToRight(List<Operator> operators, Supplier<Expression> operand) {
        int outer = depth;
        Expression left = operand.get();
        for (Operator operator = among(operators); operator != null; operator = among(operators)) {
            int position = advance().position();
            depth++;
            left = new Operation(operator, List.of(left, nested(operand)), position);
        }
        depth = outer;
        return left;
    }

    /** The sign belongs to a number that follows it, since the least long has no positive counterpart. */
    private Expression signed() {
        int position = peek().position();
        if (!take("-")) {
            return take("+") ? nested(this::signed) : subscripts(atom());
        }
        return peek().kind() == Token.Kind.NUMBER
                ? number("-" + advance().text(), position)
                : new Operation(Operator.NEGATE, List.of(nested(this::signed)), position);
    }

    protected Expression subscripts(Expression subject) {
        int position = peek().position();
        Expression key;
        if (take("[")) {
            key = disjunction();
            expect("]", "close the bracket.");
        } else if (take(".")) {
            if (!peek().isName()) {
                throw unexpected("give a name after the dot.");
            }
            key = new Literal(advance().text(), position);
        } else {
            return subject;
        }
        return subscripted(subject, key, position);
    }

    protected final Expression subscripted(Expression subject, Expression key, int position) {
        if (subject instanceof Name owner && key instanceof Literal literal && literal.value() instanceof String name) {
            List<String> path =
                    Stream.concat(owner.path().stream(), Stream.of(name)).toList();
            return nested(() -> subscripts(new Name(path, owner.position())));
        }
        return nested(() -> subscripts(new Operation(Operator.SUBSCRIPT, List.of(subject, key), position)));
    }

    protected Expression atom() {
        Token token = peek();
        if (take("(")) {
            Expression inner = disjunction();
            expect(")", "close the parenthesis.");
            return inner;
        } else if (take("[")) {
            return new Operation(Operator.LIST, itemsUpTo("]"), token.position());
        } else if (token.kind() == Token.Kind.NUMBER) {
            return number(advance().text(), token.position());
        } else if (token.kind() == Token.Kind.STRING) {
            return new Literal(advance().text(), token.position());
        } else if (take("TRUE") || take("FALSE") || take("NULL")) {
            return new Literal(token.is("NULL") ? null : token.is("TRUE"), token.position());
        } else if (!token.isName() || KEYWORDS.stream().anyMatch(token::is)) {
            throw unexpected("give a name, a number, or text in single quotes.");
        }
        advance();
        return take("(")
                ? new Call(token.text(), itemsUpTo(")"), token.position())
                : new Name(List.of(token.text()), token.position());
    }

    protected final List<Expression> itemsUpTo(String closing) {
        List<Expression> items = new ArrayList<>();
        if (!peek().is(closing)) {
            do {
                items.add(disjunction());
            } while (take(","));
        }
        expect(closing, "give a comma or " + closing + ".");
        return items;
    }

    /** Refuses leading zeros, which suggest an id or a date without its quotes, and which once meant octal. */
    private static Literal number(String text, int position) {
        if (text.matches("-?(0|[1-9]\\d*)?\\.\\d+") && Double.isFinite(Double.parseDouble(text))) {
            return new Literal(Double.parseDouble(text), position);
        }
        boolean based = text.matches("-?0(x\\p{XDigit}{1,64}|o[0-7]{1,64})");
        BigDecimal number = based
                ? new BigDecimal(new BigInteger(text.replaceFirst("0[xo]", ""), text.contains("x") ? 16 : 8))
                : text.matches("-?0\\d.*") ? null : Decimals.parse(text);
        boolean whole = based || text.matches("-?\\d+");
        if (number == null) {
            throw new ExpressionException(
                    position, quote(text) + " is not a number; put text and times in single quotes.");
        } else if (whole ? number.toBigInteger().bitLength() >= Long.SIZE : Double.isInfinite(number.doubleValue())) {
            throw new ExpressionException(
                    position, "the number is too large; if it is an id, put it in single quotes.");
        }
        return new Literal(whole ? (Object) number.longValue() : (Object) Double.parseDouble(text), position);
    }

    protected final <T> T nested(Supplier<T> inner) {
        depth++;
        requireSimple();
        T parsed = inner.get();
        depth--;
        return parsed;
    }

    private void requireSimple() {
        if (depth > MAX_DEPTH || copiedNodes > MAX_COPIED_NODES) {
            throw new ExpressionException(peek().position(), "the expression is nested too deeply; simplify it.");
        }
    }

    /** The operator that the next token is, if it is one of these. */
    private @Nullable Operator among(List<Operator> operators) {
        return operators.stream()
                .filter(each -> peek().is(each.toString()))
                .findFirst()
                .orElse(null);
    }

    protected final Token peek() {
        return tokens.get(at);
    }

    /** The token so many after the next, or the end. */
    protected final Token peek(int ahead) {
        return tokens.get(Math.min(at + ahead, tokens.size() - 1));
    }

    protected final Token advance() {
        return tokens.get(at++);
    }

    protected final boolean take(String wanted) {
        boolean found = peek().is(wanted);
        at += found ? 1 : 0;
        return found;
    }

    protected final void expect(String wanted, String advice) {
        if (!take(wanted)) {
            throw unexpected(advice);
        }
    }

    /** What to say of a token that is not expected, if it shows a known habit. */
    protected Optional<String> adviceOn(Token token) {
        return ADVICE.keySet().stream().filter(token::is).findFirst().map(ADVICE::get);
    }

    protected final ExpressionException unexpected(String otherwise) {
        Token token = peek();
        String advice = adviceOn(token).orElse(otherwise);
        String problem = token.kind() == Token.Kind.END
                ? "the expression ends too soon"
                : quote(token.text()) + " is not expected here";
        return new ExpressionException(token.position(), problem + "; " + advice);
    }
}
