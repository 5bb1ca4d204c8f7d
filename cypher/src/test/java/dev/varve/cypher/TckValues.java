package dev.varve.cypher;

import dev.varve.cypher.ResultValue.NodeValue;
import dev.varve.cypher.ResultValue.PathValue;
import dev.varve.cypher.ResultValue.RelationshipValue;
import dev.varve.schemas.expression.CalendarDuration;
import dev.varve.schemas.expression.Lexer;
import dev.varve.schemas.expression.Token;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Reads the values in the TCK's tables, and gives results the same form. There, an element has no id. */
final class TckValues {
    private final List<Token> tokens;
    private int at;

    private record Element(boolean isNode, Set<String> labels, Map<?, ?> properties) {}

    /** Nodes, and between them each relationship after whether it points forwards. */
    private record Walk(List<Object> parts) {}

    private TckValues(String text) {
        tokens = Lexer.tokens(text);
    }

    static Object parse(String text) {
        return new TckValues(text).value();
    }

    /** @param unordered whether the order within lists is ignored */
    static Object comparable(Object value, boolean unordered) {
        if (value instanceof NodeValue node) {
            return new Element(true, new TreeSet<>(node.labels()), (Map<?, ?>) comparable(node.properties(), false));
        } else if (value instanceof RelationshipValue each) {
            return new Element(false, Set.of(each.label()), (Map<?, ?>) comparable(each.properties(), false));
        } else if (value instanceof PathValue path) {
            List<Object> parts = new ArrayList<>(List.of(comparable(path.nodes().get(0), false)));
            for (int i = 0; i < path.relationships().size(); i++) {
                RelationshipValue step = path.relationships().get(i);
                parts.addAll(List.of(
                        step.src().equals(path.nodes().get(i).id()),
                        comparable(step, false),
                        comparable(path.nodes().get(i + 1), false)));
            }
            return new Walk(parts);
        } else if (value instanceof List<?> list) {
            Stream<Object> elements = list.stream().map(each -> comparable(each, unordered));
            return (unordered ? elements.sorted(Comparator.comparing(String::valueOf)) : elements).toList();
        } else if (value instanceof Map<?, ?> map) {
            Map<Object, Object> copy = new TreeMap<>();
            map.forEach((key, each) -> copy.put(key, comparable(each, unordered)));
            return copy;
        }
        // The tables write times as text, and negative zero as zero.
        return value instanceof ZonedDateTime || value instanceof CalendarDuration
                ? value.toString()
                : value instanceof Double number ? (Object) (number + 0.0) : value;
    }

    private Object value() {
        Token token = tokens.get(at++);
        if (token.is("(") || (token.is("[") && tokens.get(at).is(":"))) {
            return element(token.is("("));
        } else if (token.is("[")) {
            List<Object> list = new ArrayList<>();
            while (!take("]")) {
                list.add(value());
                take(",");
            }
            return list;
        } else if (token.is("{")) {
            Map<String, Object> map = new TreeMap<>();
            while (!take("}")) {
                String key = tokens.get(at++).text();
                take(":");
                map.put(key, value());
                take(",");
            }
            return map;
        } else if (token.is("<")) {
            return walk();
        } else if (token.kind() == Token.Kind.STRING) {
            return token.text();
        } else if (token.is("null") || token.is("true") || token.is("false")) {
            return token.is("null") ? null : token.is("true");
        }
        String number = token.is("-") ? "-" + tokens.get(at++).text() : token.text();
        return number.matches("-?\\d+") ? (Object) Long.valueOf(number) : (Object) Double.valueOf(number);
    }

    private Element element(boolean isNode) {
        Set<String> labels = new TreeSet<>();
        while (take(":")) {
            labels.add(tokens.get(at++).text());
        }
        Map<?, ?> properties = tokens.get(at).is("{") ? (Map<?, ?>) value() : Map.of();
        at++;
        return new Element(isNode, labels, properties);
    }

    private Walk walk() {
        List<Object> parts = new ArrayList<>(List.of(value()));
        while (!take(">")) {
            parts.add(!take("<"));
            take("-");
            parts.add(value());
            take("-");
            take(">");
            parts.add(value());
        }
        return new Walk(parts);
    }

    private boolean take(String symbol) {
        boolean found = tokens.get(at).is(symbol);
        at += found ? 1 : 0;
        return found;
    }
}
