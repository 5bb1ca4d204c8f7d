package dev.varve.state.internal.view;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.expression.Condition;
import dev.varve.schemas.expression.Expression;
import dev.varve.schemas.expression.Scope;
import dev.varve.schemas.expression.Term;
import dev.varve.state.internal.segment.SchemaEntry;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a filter tests, and the names that mean its own fields rather than its properties. */
enum Subject {
    CONTACT("where", "src", "dst", "label", "weight", "time"),
    EDGE("where-edge", "src", "dst", "label", "weight"),
    VERTEX("where-vertex", "id", "labels");

    private final String parameter;
    private final String fields;

    Subject(String parameter, String... fields) {
        this.parameter = parameter;
        this.fields = String.join(" ", fields);
    }

    String parameter() {
        return parameter;
    }

    List<String> fields() {
        return List.of(fields.split(" ", -1));
    }

    SchemaEntry.Kind propertyKind() {
        return this == VERTEX ? SchemaEntry.Kind.VERTEX_PROPERTY : SchemaEntry.Kind.EDGE_PROPERTY;
    }

    /** The property that a name reaches, or null for a field. Other dots are part of the property's name. */
    @Nullable
    String property(Expression.Name name) {
        List<String> path = name.path();
        boolean explicit = path.size() > 1 && path.get(0).equals("properties");
        return fields().contains(path.get(0)) ? null : String.join(".", path.subList(explicit ? 1 : 0, path.size()));
    }

    static boolean isField(Expression node, String field) {
        return node instanceof Expression.Name name && name.path().equals(List.of(field));
    }

    /** The distinct properties that a condition names. */
    List<String> properties(@Nullable Condition condition) {
        Stream<Expression> nodes = condition == null ? Stream.empty() : condition.expression().nodes().stream();
        return nodes.flatMap(node -> Stream.ofNullable(node instanceof Expression.Name name ? property(name) : null))
                .distinct()
                .toList();
    }

    @Nullable
    Condition parse(@Nullable String text) {
        return text == null ? null : Condition.parse(parameter, text);
    }

    /** The scope in which fields have these terms, and each property the term that a function makes. */
    <R> Scope<R> scope(ZoneId zone, Function<List<String>, Term<R>> field, Function<String, Term<R>> ofProperty) {
        return new Scope<>() {
            @Override
            public Term<R> resolve(Expression.Name name) {
                String property = property(name);
                if (property != null) {
                    return ofProperty.apply(property);
                }
                String first = name.path().get(0);
                if (name.path().size() > (first.equals("time") ? 2 : 1)) {
                    throw new BadInputException(
                            first
                                    + " has no parts; to test a vertex's properties, use the filter on vertices with bare names.");
                }
                return field.apply(name.path());
            }

            @Override
            public ZoneId zone() {
                return zone;
            }
        };
    }
}
