package dev.varve.state.internal.view;

import static java.util.Objects.requireNonNull;

import dev.varve.schemas.expression.Expression;
import dev.varve.state.internal.segment.GraphSchema;
import dev.varve.state.internal.segment.SchemaEntry;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

/** The types that the parts of an expression can have in one graph: text, number, boolean, list or datetime. */
record ValueTypes(Subject subject, Supplier<GraphSchema> schema, boolean calendar) {
    static final String TEXT = "text";
    static final String NUMBER = "number";
    static final String DATETIME = "datetime";

    /** Each type with, for a property, how many activities have it. Empty if the type is not known. */
    Map<String, Long> of(Expression expression) {
        if (expression instanceof Expression.Name name && subject.property(name) != null) {
            return ofProperty(requireNonNull(subject.property(name)));
        }
        String type = "";
        if (expression instanceof Expression.Literal literal && literal.value() != null) {
            type = plain(SchemaEntry.typeOf(literal.value()));
        } else if (expression instanceof Expression.Name name) {
            type = ofField(name.path());
        } else if (expression instanceof Expression.Call call) {
            type = ofFunction(call.function().toLowerCase(Locale.ROOT));
        } else if (expression instanceof Expression.Operation operation) {
            type = ofOperation(operation);
        }
        return type.isEmpty() ? Map.of() : Map.of(type, 0L);
    }

    Map<String, Long> ofProperty(String name) {
        Map<String, Long> types = new TreeMap<>();
        schema.get()
                .types(subject.propertyKind(), name)
                .forEach((type, count) -> types.merge(plain(type), count, Long::sum));
        return types;
    }

    private String ofField(List<String> path) {
        return switch (path.get(0)) {
            case "time" -> calendar && path.size() == 1 ? DATETIME : NUMBER;
            case "weight" -> NUMBER;
            case "labels" -> "list";
            default -> TEXT;
        };
    }

    private static String ofFunction(String name) {
        return switch (name) {
            case "coalesce", "duration" -> "";
            case "datetime" -> DATETIME;
            case "tostring", "tolower", "toupper", "trim" -> TEXT;
            default -> NUMBER;
        };
    }

    private String ofOperation(Expression.Operation operation) {
        return switch (operation.operator()) {
            case LIST -> "list";
            case MULTIPLY, DIVIDE, MODULO, POWER -> NUMBER;
            case ADD, SUBTRACT -> {
                Set<String> left = of(operation.operands().get(0)).keySet();
                yield left.equals(Set.of(DATETIME)) || left.equals(Set.of(NUMBER))
                        ? left.iterator().next()
                        : "";
            }
            default -> "";
        };
    }

    private static String plain(String type) {
        return type.equals("long") || type.equals("double") ? NUMBER : type.equals("string") ? TEXT : type;
    }
}
