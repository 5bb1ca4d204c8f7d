package dev.varve.cypher.syntax;

import dev.varve.cypher.syntax.PathPattern.Arrow;
import dev.varve.cypher.syntax.PathPattern.Label;
import dev.varve.cypher.syntax.PathPattern.Length;
import dev.varve.cypher.syntax.PathPattern.NodePattern;
import dev.varve.cypher.syntax.PathPattern.RelationshipPattern;
import dev.varve.cypher.syntax.PathPattern.Selector;
import dev.varve.schemas.expression.ExpressionException;
import dev.varve.schemas.expression.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Adds patterns to the parser. */
abstract class PatternParser extends ExpressionParser {
    /** Each part of a query calls the next, so this keeps a run within the stack. */
    private static final int MAX_PARTS = 400;

    private int parts;

    PatternParser(String text) {
        super(text);
    }

    @Override
    final boolean isPatternAt(int ahead) {
        int at = ahead;
        if (!peek(at++).is("(")) {
            return false;
        }
        at += peek(at).isName() ? 1 : 0;
        while (peek(at).is(":") && peek(at + 1).isName()) {
            at += 2;
        }
        for (int open = 0; peek(at).kind() != Token.Kind.END && (open > 0 || peek(at).is("{")); at++) {
            open += peek(at).is("{") ? 1 : peek(at).is("}") ? -1 : 0;
        }
        if (!peek(at++).is(")")) {
            return false;
        }
        at += peek(at).is("<") ? 1 : 0;
        return peek(at).is("-")
                && (peek(at + 1).is("[")
                        || (peek(at + 1).is("-")
                                && (peek(at + 2).is("(") || peek(at + 2).is(">"))));
    }

    /** Counts a clause or an element of a pattern, and returns its number. */
    final int countPart() {
        if (++parts > MAX_PARTS) {
            throw new ExpressionException(
                    peek().position(),
                    "the query has over " + MAX_PARTS + " clauses, nodes and relationships; simplify it.");
        }
        return parts;
    }

    final List<PathPattern> paths() {
        List<PathPattern> paths = new ArrayList<>();
        do {
            paths.add(path());
        } while (take(","));
        return paths;
    }

    final PathPattern path() {
        int position = peek().position();
        String variable = peek().isName() && peek(1).is("=") ? variable() : null;
        if (variable != null) {
            advance();
        }
        Selector selector = take("shortestPath")
                ? Selector.SHORTEST
                : take("allShortestPaths") ? Selector.ALL_SHORTEST : Selector.EVERY;
        if (selector != Selector.EVERY) {
            expect("(", "write shortestPath((a)-[*]->(b)).");
        } else if (Stream.of("SHORTEST", "ANY", "ALL").anyMatch(peek()::is)) {
            throw new ExpressionException(
                    peek().position(), "path selectors are not supported; write shortestPath((a)-[*]->(b)).");
        }
        List<NodePattern> nodes = new ArrayList<>(List.of(node()));
        List<RelationshipPattern> relationships = new ArrayList<>();
        while (peek().is("-") || (peek().is("<") && peek(1).is("-"))) {
            relationships.add(relationship());
            nodes.add(node());
        }
        if (selector != Selector.EVERY) {
            expect(")", "close the parenthesis.");
            if (relationships.size() != 1) {
                throw new ExpressionException(
                        position, "a shortest path has two nodes; write shortestPath((a)-[*]->(b)).");
            }
        }
        return new PathPattern(variable, selector, nodes, relationships, position);
    }

    final String variable() {
        int position = peek().position();
        String name = name("give a variable's name.");
        if (PathPattern.isAnonymous(name)) {
            throw new ExpressionException(position, "a variable's name cannot start with a space; rename it.");
        }
        return name;
    }

    private NodePattern node() {
        int position = peek().position();
        refuseQuantifier();
        expect("(", "write a node in parentheses, as in (a).");
        if (peek().is("(")) {
            throw new ExpressionException(
                    position, "quantified path patterns are not supported; write a length, as in -[*1..3]->.");
        }
        String variable = elementName();
        List<Label> labels = new ArrayList<>();
        while (take(":")) {
            labels.add(label());
        }
        Form.MapLiteral properties = properties();
        expect(")", "close the node with ).");
        return new NodePattern(variable, labels, properties, position);
    }

    private RelationshipPattern relationship() {
        int position = peek().position();
        boolean in = take("<");
        advance();
        boolean detailed = take("[");
        String variable = detailed ? elementName() : " " + countPart();
        List<Label> types = new ArrayList<>();
        if (detailed && take(":")) {
            do {
                take(":");
                types.add(label());
            } while (take("|"));
        }
        Length length = detailed && take("*") ? length() : null;
        Form.MapLiteral properties = detailed ? properties() : new Form.MapLiteral(List.of(), List.of(), position);
        if (detailed) {
            expect("]", "close the relationship with ]; a length is written as in [*1..3].");
        }
        expect("-", "write a relationship as in (a)-->(b) or (a)-[r]->(b).");
        boolean out = take(">");
        return new RelationshipPattern(
                variable, types, in == out ? Arrow.EITHER : out ? Arrow.OUT : Arrow.IN, length, properties, position);
    }

    private String elementName() {
        int number = countPart();
        return peek().isName() && !peek().is("WHERE") ? variable() : " " + number;
    }

    private Label label() {
        int position = peek().position();
        refuseLabelExpression("!", "%", "(");
        return new Label(name("give a label after the colon, in backticks if it is not a word."), position);
    }

    private Length length() {
        int min = peek().kind() == Token.Kind.NUMBER ? hops() : -1;
        if (!take("..")) {
            return min < 0 ? new Length(1, Length.UNBOUNDED) : new Length(min, min);
        }
        return new Length(min < 0 ? 1 : min, peek().kind() == Token.Kind.NUMBER ? hops() : Length.UNBOUNDED);
    }

    private int hops() {
        if (!peek().text().matches("\\d{1,9}")) {
            throw unexpected("give a whole number of hops.");
        }
        return Integer.parseInt(advance().text());
    }

    private Form.MapLiteral properties() {
        int position = peek().position();
        refuseLabelExpression("|", "&");
        if (peek().is("$")) {
            throw new ExpressionException(position, "a parameter cannot stand for all properties; write {key: $name}.");
        }
        Form.MapLiteral map = peek().is("{") ? map() : new Form.MapLiteral(List.of(), List.of(), position);
        if (peek().is("WHERE")) {
            throw new ExpressionException(
                    peek().position(), "WHERE is not supported inside a pattern; put it after the pattern.");
        }
        return map;
    }

    private void refuseLabelExpression(String... symbols) {
        if (Stream.of(symbols).anyMatch(peek()::is)) {
            throw new ExpressionException(
                    peek().position(),
                    "label expressions are not supported; test labels in WHERE, as in n:A OR NOT n:B.");
        }
    }

    private void refuseQuantifier() {
        if (Stream.of("{", "+", "*").anyMatch(peek()::is)) {
            throw new ExpressionException(
                    peek().position(), "quantified relationships are not supported; write a length, as in -[*1..3]->.");
        }
    }
}
