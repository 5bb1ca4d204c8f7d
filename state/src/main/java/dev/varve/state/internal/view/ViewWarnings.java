package dev.varve.state.internal.view;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.Decimals;
import dev.varve.schemas.Message;
import dev.varve.schemas.NearestName;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.View;
import dev.varve.schemas.expression.Condition;
import dev.varve.schemas.expression.Expression;
import dev.varve.schemas.expression.Expression.Literal;
import dev.varve.schemas.expression.Expression.Name;
import dev.varve.schemas.expression.Expression.Operation;
import dev.varve.schemas.expression.Operator;
import dev.varve.state.internal.segment.GraphSchema;
import dev.varve.state.internal.segment.SchemaEntry;
import dev.varve.state.internal.segment.SchemaEntry.Kind;
import dev.varve.state.internal.segment.Segments;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds what makes a valid view unlikely to mean what was intended. In Cypher an unknown name is null and values of
 * different types are never equal, so such a filter would silently pass nothing, or everything.
 */
public final class ViewWarnings {
    private static final int MAX_WARNINGS = 10;
    private static final Map<String, String> FIELD_TYPES =
            Map.of("src", "text", "dst", "text", "id", "text", "label", "text", "weight", "number", "labels", "list");

    private final Segments history;
    private final Set<Message> warnings = new LinkedHashSet<>();
    private @Nullable GraphSchema schema;

    private ViewWarnings(Segments history) {
        this.history = history;
    }

    /** @throws BadInputException if the view has a mistake */
    public static List<Message> of(View view, Segments history, TimeScale scale, boolean directed) {
        WeightRule weight =
                EdgeRules.compile(view, label -> true, history, scale).weight();
        VertexRule.compile(view, history.vertices());
        ViewWarnings found = new ViewWarnings(history);
        found.check(Subject.CONTACT, view.where(), directed);
        Optional.ofNullable(weight.property()).ifPresent(found::checkWeight);
        found.check(Subject.EDGE, view.whereEdge(), directed);
        found.check(Subject.VERTEX, view.whereVertex(), directed);
        return found.warnings.stream().limit(MAX_WARNINGS).toList();
    }

    private void checkWeight(String property) {
        Map<String, Long> types = types(Subject.CONTACT, property);
        long others = types.entrySet().stream()
                .filter(type -> !type.getKey().equals("number"))
                .mapToLong(Map.Entry::getValue)
                .sum();
        if (types.isEmpty()) {
            warn(
                    "{weight-by} names %s, which no edge has, so all weights are 0; %s",
                    quote(property), nearest(property, schema().names(Kind.EDGE_PROPERTY)));
        } else if (others > 0) {
            warn(
                    "%s is not a number in %,d of the activities that have it, so {weight-by} skips those; varve schema lists its types.",
                    quote(property), others);
        }
    }

    private void check(Subject subject, @Nullable String text, boolean directed) {
        Condition condition = subject.parse(text);
        List<Expression> nodes =
                condition == null ? List.of() : condition.expression().nodes();
        subject.properties(condition).forEach(property -> checkProperty(subject, property));
        for (Expression node : nodes) {
            if (node instanceof Operation test && test.operands().size() == 2) {
                checkTest(
                        subject,
                        test.operator(),
                        test.operands().get(0),
                        test.operands().get(1));
            }
        }
        long ends = Stream.of("src", "dst")
                .filter(end -> nodes.stream().anyMatch(node -> isField(node, end)))
                .count();
        if (!directed && subject != Subject.VERTEX && ends == 1) {
            warn(
                    "the graph is undirected, so src is always an edge's smaller id; test both src and dst in {%s}.",
                    subject.parameter());
        }
    }

    private void checkProperty(Subject subject, String name) {
        if (!types(subject, name).isEmpty() || warnings.size() >= MAX_WARNINGS) {
            return;
        }
        List<String> known = Stream.concat(schema().names(propertyKind(subject)).stream(), subject.fields().stream())
                .toList();
        Message advice = Stream.of(Subject.values())
                .filter(other -> other != subject
                        && (other.fields().contains(name) || !types(other, name).isEmpty()))
                .findFirst()
                .map(other -> Message.of("{%s} can test it.", other.parameter()))
                .orElseGet(() -> Message.of("%s If it is a value, put it in single quotes.", nearest(name, known)));
        warn(
                "{%s} names %s, which no %s has, so it is always null; %s",
                subject.parameter(), quote(name), subject == Subject.VERTEX ? "vertex" : "edge", advice);
    }

    private void checkTest(Subject subject, Operator operator, Expression left, Expression right) {
        if (operator == Operator.IN && right instanceof Operation list && list.operator() == Operator.LIST) {
            list.operands().forEach(element -> checkTest(subject, Operator.EQUAL, left, element));
        } else if (operator == Operator.IN
                && subject == Subject.VERTEX
                && isField(right, "labels")
                && left instanceof Literal literal
                && literal.value() instanceof String label) {
            checkLabel(subject, Kind.VERTEX_LABEL, label);
        } else if (operator.isComparison() || operator.testsText()) {
            if (left instanceof Name name && right instanceof Literal literal) {
                checkValue(subject, operator, name, literal.value());
            } else if (right instanceof Name name && left instanceof Literal literal) {
                checkValue(subject, operator, name, literal.value());
            }
        }
    }

    private void checkValue(Subject subject, Operator operator, Name name, @Nullable Object value) {
        String property = subject.property(name);
        String shown = String.join(".", name.path());
        boolean equality = operator == Operator.EQUAL || operator == Operator.NOT_EQUAL;
        if (value == null) {
            warn("a comparison with null is never true; write IS NULL or IS NOT NULL in {%s}.", subject.parameter());
            return;
        }
        String type = plainType(SchemaEntry.typeOf(value));
        Map<String, Long> types = property != null
                ? types(subject, property)
                : FIELD_TYPES.containsKey(shown) ? Map.of(FIELD_TYPES.get(shown), 0L) : Map.of();
        boolean mayBeNumber =
                value instanceof String text && Decimals.parse(text) != null && types.containsKey("number");
        if (!types.isEmpty() && !types.containsKey(type)) {
            String advice = types.containsKey("list")
                    ? "test a list with IN, as in 'x' IN labels."
                    : types.containsKey("text")
                            ? "put the value in single quotes, or convert with toFloat()."
                            : "write the value without quotes, or convert with toString().";
            warn(
                    "{%s} compares %s, which is of the type %s, with a value of the type %s, and they never match; %s",
                    subject.parameter(), quote(shown), String.join(" or ", types.keySet()), type, advice);
        } else if (types.size() > 1 && (!equality || mayBeNumber)) {
            long others = types.values().stream().mapToLong(Long::longValue).sum() - types.getOrDefault(type, 0L);
            warn(
                    "%s is not of the type %s in %,d of the activities that have it, so it never matches there; convert it in {%s} with toFloat() or toString().",
                    quote(shown), type, others, subject.parameter());
        } else if (equality
                && property == null
                && value instanceof String text
                && "text".equals(FIELD_TYPES.get(shown))) {
            checkName(subject, shown, text);
        }
    }

    private void checkName(Subject subject, String field, String text) {
        if (field.equals("label")) {
            checkLabel(subject, Kind.EDGE_LABEL, text);
        } else if (history.vertices().find(text) < 0) {
            warn("{%s} names the id %s, which no activity has; check the spelling.", subject.parameter(), quote(text));
        }
    }

    private void checkLabel(Subject subject, Kind kind, String label) {
        if (!label.isEmpty()
                && warnings.size() < MAX_WARNINGS
                && schema().types(kind, label).isEmpty()) {
            warn(
                    "{%s} names the label %s, which no %s has; %s",
                    subject.parameter(),
                    quote(label),
                    kind == Kind.VERTEX_LABEL ? "vertex" : "edge",
                    nearest(label, schema().names(kind)));
        }
    }

    /** How many activities give a property a value of each {@link #plainType}. */
    private Map<String, Long> types(Subject subject, String property) {
        Map<String, Long> types = new TreeMap<>();
        schema().types(propertyKind(subject), property)
                .forEach((type, count) -> types.merge(plainType(type), count, Long::sum));
        return types;
    }

    private static String plainType(String type) {
        return type.equals("long") || type.equals("double") ? "number" : type.equals("string") ? "text" : type;
    }

    private static Kind propertyKind(Subject subject) {
        return subject == Subject.VERTEX ? Kind.VERTEX_PROPERTY : Kind.EDGE_PROPERTY;
    }

    private static boolean isField(Expression node, String field) {
        return node instanceof Name name && name.path().equals(List.of(field));
    }

    private static String nearest(String name, List<String> known) {
        return NearestName.to(name, known)
                .map(near -> "the nearest is " + quote(near) + ", and varve schema lists all.")
                .orElse("the graph has none.");
    }

    /** Read only if needed, since files of format 1 must be scanned for it. */
    private GraphSchema schema() {
        if (schema == null) {
            schema = history.schema();
        }
        return schema;
    }

    private void warn(String format, Object... values) {
        warnings.add(Message.of("Warning: " + format, values));
    }
}
